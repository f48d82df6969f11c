# For scripts that try things on minimal Debian roots. They have the build folder in $1, and keep their roots in $folder.
"$(dirname "$0")/minimal-root" "$1/minimal"
rm -rf "$folder" && mkdir -p "$folder"

# A root reaches its package sources as this machine does.
make_root() {
    cp -a "$1" "$folder/$2"
    for setting in /etc/{hosts,resolv.conf,pip.conf,ssl/certs/ca-certificates.crt} /usr/local/share/ca-certificates \
        ~/.npmrc ~/.config/pip ~/.pip; do
        [ ! -e "$setting" ] || cp -rL --parents "$setting" "$folder/$2"
    done
}

# Runs standard input there. Its mounts and processes end with it.
inside() {
    cat >"$folder/$1/script"
    unshare --mount --pid --fork --kill-child sh -ec 'mount -t proc proc "$0/proc"; mount --rbind /dev "$0/dev"
        PATH=/usr/local/bin:/usr/bin:/usr/sbin exec chroot "$0" bash -euo pipefail /script' "$folder/$1" </dev/null
}
