# Sourced after jvm.sh. Defines build, which brings a source tree's jar and its archive of classes up to date.
# shellcheck shell=bash disable=SC2154

# Folders count too, so that a deleted file is noticed.
jar_is_stale() {
  [[ ! -f $target/gemtrack.jar || ! -f $target/built || -n $(cd "$home" &&
    find pom.xml lib/pom.xml jobs/pom.xml lib/src/main jobs/src/main conf/defaults.conf conf/siw-ecal.conf \
      -newer "$target/built" -print -quit) ]]
}

build_jar() {
  command -v mvn >/dev/null || fail "building needs Maven, and mvn is not on the PATH"
  echo "gemtrack: building; the first build also downloads Spark" >&2
  touch "$target/building"
  [[ $target/built -nt $home/jobs/pom.xml ]] || rm -rf "$target/spark" "$target/classes.list"
  if ! mvn -B -q -f "$home/pom.xml" -Dquick -Dmaven.test.skip package >"$target/build.log" 2>&1; then
    tail -n 30 "$target/build.log" >&2
    fail "the build failed; its log is $target/build.log"
  fi
  mv "$target/building" "$target/built"
}

# Lists the classes that a small job and a small fit load. Archived lambda forms crash JDK 17 under Flight Recorder.
list_classes() (
  scratch=$(mktemp -d) && cd "$scratch" || exit
  trap 'rm -rf "$scratch"' EXIT
  run() {
    SPARK_LOCAL_IP=127.0.0.1 SPARK_LOCAL_HOSTNAME=localhost \
      "${jvm[@]}" -XX:TieredStopAtLevel=1 "-XX:DumpLoadedClassList=$1.list" org.gemtrack.jobs.cli.Main "$@"
  }
  run simulate pads --events 1000 --output events &&
    run reconstruct events --output tracks &&
    printf '%s\n' 'x y' '0 0' '1 1' '2 2' '3 3.1' | run fit --json --shapes line,circle &&
    sed -e '/ super: /d' -e '/^@lambda-form/d' -e 's/ id: .*//' fit.list reconstruct.list | awk '!seen[$0]++' >"$target/classes.list"
)

# Class-data sharing halves the start of Spark. If it fails, an empty archive says not to try again.
share_classes() {
  echo "gemtrack: preparing a faster start" >&2
  rm -f "$shared"
  {
    [[ -f $target/classes.list ]] || list_classes || true
    "${jvm[@]}" -Xshare:dump "-XX:SharedClassListFile=$target/classes.list" "-XX:SharedArchiveFile=$shared.new" ||
      : >|"$shared.new"
  } >>"$target/build.log" 2>&1
  mv -f "$shared.new" "$shared"
}

build() {
  if jar_is_stale || [[ -w $target && ! $shared -nt $target/gemtrack.jar ]]; then
    mkdir -p "$target"
    {
      if command -v flock >/dev/null; then flock 9; fi
      if jar_is_stale; then build_jar; fi
      # An archive of classes serves any class path that starts with its own.
      GEMTRACK_CLASSPATH='' source "$home/scripts/jvm.sh"
      [[ $shared -nt $target/gemtrack.jar ]] || share_classes
    } 9>"$target/build.lock" </dev/null
    source "$home/scripts/jvm.sh"
  fi
}
