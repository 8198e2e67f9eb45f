import sys

from rackplanner.cli import main

sys.exit(main())
