<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-rackplan">
    <comment>Rack plan</comment>
    <glob pattern="*.rackplan"/>
  </mime-type>
</mime-info>
