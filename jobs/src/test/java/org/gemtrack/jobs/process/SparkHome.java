package org.gemtrack.jobs.process;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gemtrack.jobs.cli.Gemtrack;

/** An installation of Spark, made of links to the Maven jars, whose processes listen on loopback only. */
record SparkHome(Path folder) {
    static final String LOOPBACK = "127.0.0.1";

    /** Installs the launcher's jars, and some more, in a folder. */
    static SparkHome install(Path folder, Path... more) throws IOException {
        Path jars = Files.createDirectory(folder.resolve("jars"));
        try (Stream<Path> launchers = Files.list(Child.TARGET.resolve("spark/jars"))) {
            for (Path jar : Stream.concat(launchers, Stream.of(more)).toList()) {
                Files.createSymbolicLink(jars.resolve(jar.getFileName()), jar.toAbsolutePath());
            }
        }
        Files.createFile(folder.resolve("RELEASE"));
        var home = new SparkHome(folder);
        Files.createDirectory(home.hadoopConf());
        return home;
    }

    /** The class is sought by name because only the cluster profile has it, and the tests compile in all. */
    static Path jarOf(String className) throws Exception {
        Class<?> type = Class.forName(className, false, SparkHome.class.getClassLoader());
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }

    String jars() {
        return folder + "/jars/*";
    }

    /** Returns the folder for Hadoop's settings, such as yarn-site.xml. */
    Path hadoopConf() {
        return folder.resolve("hadoop");
    }

    /** Starts one of Spark's main classes, as bin/spark-class does. */
    Child start(Object... arguments) throws IOException {
        var command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                jars() + ":" + hadoopConf(),
                "-Djava.io.tmpdir=" + folder));
        Files.readAllLines(Gemtrack.HOME.resolve("conf/jvm.options")).stream()
                .filter(line -> line.startsWith("--add-opens"))
                .forEach(command::add);
        command.addAll(Gemtrack.words(arguments));
        return Child.start(
                folder,
                Map.of(
                        "SPARK_HOME", folder.toString(),
                        "SPARK_SCALA_VERSION",
                                scala.util.Properties.versionNumberString().substring(0, 4),
                        "SPARK_LOCAL_IP", LOOPBACK,
                        "SPARK_LOCAL_HOSTNAME", LOOPBACK,
                        "SPARK_LOCAL_DIRS", folder.toString(),
                        "HADOOP_CONF_DIR", hadoopConf().toString()),
                command);
    }
}
