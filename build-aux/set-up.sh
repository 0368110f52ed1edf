# shellcheck shell=bash
# Sourced by the scripts that build Pastcone. Expects $root to be the checkout.

build=${root:?}/_build

build_packages=(
  gcc libc6-dev meson ninja-build pkg-config
  libgtk-4-dev libadwaita-1-dev libepoxy-dev libcglm-dev libgsl-dev libjson-glib-dev
  libhdf5-dev liberfa-dev libgif-dev libimagequant-dev zlib1g-dev gettext
  libegl1 libegl-mesa0 libgl1 libgles2 libgl1-mesa-dri libglib2.0-bin dconf-gsettings-backend
  desktop-file-utils shared-mime-info adwaita-icon-theme librsvg2-common fonts-lato fonts-dejavu-core
)
# shellcheck disable=SC2034
test_packages=(
  xvfb xauth xdotool sway grim dbus-daemon librsvg2-bin poppler-utils libxml2-utils locales
  python3-h5py python3-numpy python3-scipy python3-scikit-fmm
)

# shellcheck disable=SC2034
sanitiser_packages=(clang libclang-rt-dev libomp-dev llvm)

# The oldest versions that will do, as Debian numbers them.
declare -A oldest=([libgtk-4-dev]=4.8 [libadwaita-1-dev]=1.2 [libglib2.0-dev]=2.74 [meson]=1.0)

# Names each package of which this system offers too old a version, and then fails.
check_versions() {
  local package offered status=0
  for package in "${!oldest[@]}"; do
    offered=$(LC_ALL=C apt-cache policy "$package" | sed -n 's/^ *Candidate: //p')
    case $offered in '' | '(none)') offered=none ;; esac
    if [ "$offered" = none ] || dpkg --compare-versions "$offered" lt "${oldest[$package]}"; then
      echo "Pastcone needs $package ${oldest[$package]} or later, and this system offers $offered." >&2
      status=1
    fi
  done
  [ $status = 0 ] || echo "Nothing was installed. Debian 12 and later are new enough." >&2
  return $status
}

# Installs those of the named Debian packages that are missing.
install_missing() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so nothing is installed. You need the equivalents of: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package; do
    dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
      missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq >&2
  check_versions || exit 1
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Configures the build, with any named packages installed too.
set_up() {
  install_missing "${build_packages[@]}" "$@"
  [ -f "$build/build.ninja" ] || meson setup "$build" "$root" >&2
}

# Configures a build with Clang, in the folder $1, under the sanitisers $2.
set_up_sanitised() {
  [ -f "$1/build.ninja" ] ||
    CC=clang meson setup "$1" "$root" -Db_sanitize="$2" -Db_lundef=false -Doptimization=1 \
      -Dwarning_level=0 -Dc_args='-gline-tables-only -fno-sanitize-recover=all -Wno-pass-failed' \
      "${@:3}" >&2
}

# Runs a program of such a build. Clang 14's sanitisers can fail where addresses are very random, and
# can crash on a wrong guess of where a loaded library keeps its threads' data.
sanitised() {
  local fixed=(setarch -R)
  "${fixed[@]}" true 2>/dev/null || fixed=()
  G_SLICE=always-malloc LSAN_OPTIONS="suppressions=$root/tests/support/leaks.txt:print_suppressions=0:intercept_tls_get_addr=0" \
    TSAN_OPTIONS=ignore_noninstrumented_modules=1:halt_on_error=1 "${fixed[@]}" "$@"
}
