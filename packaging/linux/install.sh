#!/bin/sh
# Adds this folder's Rackplanner to the user's menu, and makes it open .rackplan files.
set -eu
folder=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
mkdir -p "$data/applications" "$data/mime/packages"
escaped=$(printf '%s' "$folder" | sed 's/[&|\\]/\\&/g')
sed "s|@FOLDER@|$escaped|" "$folder/rackplanner.desktop" > "$data/applications/rackplanner.desktop"
cp "$folder/rackplanner-mime.xml" "$data/mime/packages/"
if command -v update-mime-database > /dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database > /dev/null; then update-desktop-database "$data/applications"; fi
echo "Rackplanner is in your menu."
