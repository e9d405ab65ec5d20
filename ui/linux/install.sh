#!/bin/sh
# Installs Strut with its menu entry, icon and file types: ./install.sh [PREFIX]
# PREFIX is ~/.local unless given. Strut also runs from this folder, uninstalled.
set -eu

here=$(dirname "$0")
mkdir -p "${1:-$HOME/.local}"
prefix=$(cd "${1:-$HOME/.local}" && pwd)
share=$prefix/share

install -D -m 755 "$here/strut" "$prefix/bin/strut"
install -D -m 644 "$here/strut.png" "$share/icons/hicolor/256x256/apps/strut.png"
install -D -m 644 "$here/strut-mime.xml" "$share/mime/packages/strut.xml"

# The menu entry names the program in full, because PREFIX/bin may not be on the PATH.
# In its quotes " ` $ and \ take a backslash, every backslash is then doubled, and so is %.
# Menus look for the program before they undo the last, so env starts one whose path has a %.
program=$(printf '%s' "$prefix/bin/strut" | sed -e 's/["`$\\]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
case $program in *%*) starter='env ' ;; *) starter= ;; esac
mkdir -p "$share/applications"
{
	grep -v '^Exec=' "$here/strut.desktop"
	printf 'Exec=%s"%s" %%f\n' "$starter" "$program"
} >"$share/applications/strut.desktop"

if command -v update-mime-database >/dev/null; then update-mime-database "$share/mime"; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$share/applications"; fi
printf 'Installed %s\n' "$prefix/bin/strut"
