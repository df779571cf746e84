package org.gemtrack.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.gemtrack.jobs.engine.Console;
import org.gemtrack.jobs.engine.Engine;

/** Runs the command line in this JVM, on one Spark that all tests share. */
public record Gemtrack(int status, String out, String err) {
    public static final Path HOME = Path.of("..").toAbsolutePath().normalize();
    public static final Path ECAL = conf("siw-ecal");

    private static final Engine SPARK = new Engine("local[2,3]");

    public static Path conf(String name) {
        return HOME.resolve("conf").resolve(name + ".conf");
    }

    public static synchronized Engine spark() {
        SPARK.context();
        return SPARK;
    }

    public static Gemtrack run(Object... arguments) {
        return withInput("", arguments);
    }

    /** An argument that is a string with spaces stands for several, unless it sets something. */
    public static Gemtrack withInput(String input, Object... arguments) {
        spark();
        var out = new ByteArrayOutputStream();
        var err = new ByteArrayOutputStream();
        var console = new Console(
                new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)),
                new PrintStream(out, true, StandardCharsets.UTF_8),
                new PrintStream(err, true, StandardCharsets.UTF_8));
        int status = Main.run(console, words(arguments).toArray(String[]::new));
        return new Gemtrack(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    public static List<String> words(Object... arguments) {
        return Arrays.stream(arguments)
                .flatMap(argument -> argument instanceof String text && !text.startsWith("--set=")
                        ? Arrays.stream(text.split(" ")).filter(word -> !word.isEmpty())
                        : Stream.of(argument.toString()))
                .toList();
    }

    /** Runs a command that must write a new folder, and returns that. */
    public static Path output(Path parent, Object... arguments) {
        Path folder = parent.resolve("out-" + UUID.randomUUID());
        run(Stream.concat(Arrays.stream(arguments), Stream.of("--output", folder))
                        .toArray())
                .succeeded();
        return folder;
    }

    public static JsonNode manifest(Path output) throws IOException {
        return new ObjectMapper().readTree(output.resolve("manifest.json").toFile());
    }

    public Gemtrack succeeded() {
        assertThat(status).as(err).isZero();
        return this;
    }

    /** Asserts that the user is told of a mistake, in these words and without a stack trace. */
    public void refused(String... words) {
        assertThat(status).as(err).isEqualTo(2);
        assertThat(err).contains(words).doesNotContain("\tat ");
        assertThat(out).isEmpty();
    }
}
