; For Inno Setup 6. build.py passes Version. It installs for one user, with no administrator.
[Setup]
AppId=Rackplanner
AppName=Rackplanner
AppVersion={#Version}
DefaultDirName={autopf}\Rackplanner
DisableProgramGroupPage=yes
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=dialog
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
ChangesAssociations=yes
LicenseFile=..\LICENSE
OutputDir=..\dist
OutputBaseFilename=Rackplanner-{#Version}-setup
UninstallDisplayIcon={app}\rackplanner-editor.exe

[Files]
Source: "..\dist\rackplanner\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[InstallDelete]
Type: filesandordirs; Name: "{app}\_internal"

[UninstallDelete]
Type: filesandordirs; Name: "{app}\_internal"

[Icons]
Name: "{autoprograms}\Rackplanner"; Filename: "{app}\rackplanner-editor.exe"

[Registry]
Root: HKA; Subkey: "Software\Classes\.rackplan"; ValueType: string; ValueData: "Rackplanner.Plan"; Flags: uninsdeletevalue
Root: HKA; Subkey: "Software\Classes\Rackplanner.Plan"; ValueType: string; ValueData: "Rack plan"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\Rackplanner.Plan\DefaultIcon"; ValueType: string; ValueData: "{app}\rackplanner-editor.exe,0"
Root: HKA; Subkey: "Software\Classes\Rackplanner.Plan\shell\open\command"; ValueType: string; ValueData: """{app}\rackplanner-editor.exe"" ""%1"""

[Run]
Filename: "{app}\rackplanner-editor.exe"; Description: "Open Rackplanner"; Flags: nowait postinstall skipifsilent
