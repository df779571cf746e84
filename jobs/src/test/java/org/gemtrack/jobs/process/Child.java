package org.gemtrack.jobs.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** A process that a test started, with its output in a file. Closing it ends it and its descendants. */
record Child(Process process, Path log) implements AutoCloseable {
    static final Path TARGET = Path.of(System.getProperty("target", "target"));

    private static final Duration PATIENCE = Duration.ofMinutes(5);

    /** Starts a command in a folder, with none of this JVM's settings for Spark but those given. */
    static Child start(Path folder, Map<String, String> environment, List<String> command) throws IOException {
        Path log = Files.createTempFile(folder, "process", ".log");
        var builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("SPARK_"));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().putAll(environment);
        return new Child(builder.start(), log);
    }

    String output() throws IOException {
        return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
    }

    int status() throws Exception {
        assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                .as(output())
                .isTrue();
        return process.exitValue();
    }

    String succeeded() throws Exception {
        int status = status();
        assertThat(status).as(output()).isZero();
        return output();
    }

    /** Waits for something that must happen while the process runs. */
    void await(Callable<Boolean> condition) throws Exception {
        for (Instant end = Instant.now().plus(PATIENCE); !condition.call(); Thread.sleep(20)) {
            assertThat(process.isAlive() && Instant.now().isBefore(end))
                    .as(output())
                    .isTrue();
        }
    }

    /** Returns the number of files that tasks are writing, or wrote, for an output that is not published. */
    static long attempts(Path output) {
        File[] stagings = output.getParent()
                .toFile()
                .listFiles((folder, name) -> name.startsWith("." + output.getFileName() + "."));
        return Arrays.stream(stagings)
                .map(staging -> new File(staging, "attempts").list())
                .filter(Objects::nonNull)
                .mapToLong(names -> names.length)
                .sum();
    }

    @Override
    public void close() {
        List<ProcessHandle> descendants = process.descendants().toList();
        process.destroyForcibly().onExit().join();
        descendants.forEach(ProcessHandle::destroyForcibly);
    }
}
