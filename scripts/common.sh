# shellcheck shell=bash
# Shared by the scripts: finding PostgreSQL, and installing Debian packages.

repository=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export repository

fail() {
    echo "${0##*/}: $*" >&2
    exit 1
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

refresh_package_lists() {
    if [ -z "${package_lists_fresh:-}" ]; then
        as_root apt-get update -qq >&2
        package_lists_fresh=yes
    fi
}

need_packages() {
    local package missing=()
    command -v dpkg-query >/dev/null ||
        fail "this script needs Debian or Ubuntu; elsewhere, use make && make install"
    for package in "$@"; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    echo "Installing missing packages: ${missing[*]}" >&2
    refresh_package_lists
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq -y --no-install-recommends "${missing[@]}" >&2
}

# PG_MAJOR is the caller's choice, or the newest server installed, or the distribution's own.
choose_postgresql() {
    local server
    # See newer-server. Such a server is ours to install into.
    if [ -n "${SSFM_PRIVATE_SERVER:-}" ]; then
        export PG_BINDIR=$SSFM_PRIVATE_SERVER/bin PG_CONFIG=$SSFM_PRIVATE_SERVER/bin/pg_config
        return
    fi
    if [ -z "${PG_MAJOR:-}" ]; then
        for server in /usr/lib/postgresql/{15,16,17,18}/bin/postgres; do
            [ ! -x "$server" ] || PG_MAJOR=$(cut -d/ -f5 <<<"$server")
        done
    fi
    if [ -z "${PG_MAJOR:-}" ]; then
        echo "No PostgreSQL server is installed. Updating the package lists to find one." >&2
        refresh_package_lists
        PG_MAJOR=$(apt-cache search --names-only '^postgresql-1[5-8]$' |
            sed -n 's/^postgresql-\([0-9]*\) .*/\1/p' | sort -n | tail -n 1)
    fi
    [ -n "$PG_MAJOR" ] ||
        fail "apt offers no PostgreSQL from 15 to 18; add the PostgreSQL project's apt repository"
    export PG_MAJOR
    export PG_BINDIR=/usr/lib/postgresql/$PG_MAJOR/bin
    export PG_CONFIG=$PG_BINDIR/pg_config
}

need_build_packages() {
    choose_postgresql
    need_packages gcc libc6-dev make libplanarity-dev \
        "postgresql-$PG_MAJOR" "postgresql-server-dev-$PG_MAJOR"
}

# Builds a tree, and installs it under a folder that the server's user can read. The rest of the
# arguments go to make.
install_into() {
    (umask 022 && make -C "$1" --silent --no-print-directory -j "$(nproc)" install \
        DESTDIR="$2" "${@:3}")
}

# The folder of real graphs, if there is one.
real_data() {
    local folder=${SSFM_DATA:-$repository/../shared/data}
    [ ! -d "$folder" ] || realpath "$folder"
}
