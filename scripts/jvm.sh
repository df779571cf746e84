# Sourced with $home set. Defines the array jvm: the command for a JVM with gemtrack and Spark on its class path.
# shellcheck shell=bash disable=SC2012,SC2154

fail() {
  echo "gemtrack: $1" >&2
  exit 1
}

java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java") ||
  fail "Java 17 or newer is needed; put java on the PATH, or set JAVA_HOME"

[[ -f $home/pom.xml ]] && target=$home/jobs/target || target=$home/lib

# An archive of classes suits only the JVM that made it, and jars that have not moved.
shared=$target/classes-$({ ls -lL "$java" && echo "$target"; } | cksum | cut -d ' ' -f 1).jsa

# Huge pages make the heap cheaper to touch. The JVM warns if it asks where there are none.
huge=
if grep -qsF '[madvise]' /sys/kernel/mm/transparent_hugepage/enabled; then
  huge=-XX:+UseTransparentHugePages
fi

read -ra options <<<"-Xmx2g -XX:+UseParallelGC $huge ${GEMTRACK_JAVA_OPTS:-}"
jvm=("$java" "@$home/conf/jvm.options" "${options[@]}"
  -cp "$target/gemtrack.jar:$target/spark/jars/*${GEMTRACK_CLASSPATH:+:$GEMTRACK_CLASSPATH}")
if [[ -s $shared && $shared -nt $target/gemtrack.jar ]]; then
  jvm+=("-XX:SharedArchiveFile=$shared")
fi
