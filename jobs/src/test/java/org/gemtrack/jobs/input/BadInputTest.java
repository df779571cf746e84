package org.gemtrack.jobs.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gemtrack.jobs.cli.Duck.rows;
import static org.gemtrack.jobs.cli.Duck.table;
import static org.gemtrack.jobs.cli.Duck.write;
import static org.gemtrack.jobs.cli.Gemtrack.manifest;
import static org.gemtrack.jobs.cli.Gemtrack.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.schema.MessageTypeParser;
import org.gemtrack.jobs.cli.Gemtrack;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
    private static final String EVENTS = "select e as event, range(10) as x, range(10) as y from range(3) t(e)";

    @TempDir
    Path dir;

    private Gemtrack reconstruct(Object... arguments) {
        return run(Stream.concat(
                        Stream.of("reconstruct --resolution 0.1 --min-hits 4 --output", dir.resolve("out")),
                        Stream.of(arguments))
                .toArray());
    }

    private Path good() {
        return write(dir.resolve("good.parquet"), EVENTS);
    }

    private Path bad(String kind) throws IOException {
        Path file = dir.resolve(kind.equals("line") ? "bad.csv" : "bad.parquet");
        byte[] whole = Files.readAllBytes(write(dir.resolve("whole.parquet"), EVENTS));
        return switch (kind) {
            case "empty" -> Files.createFile(file);
            case "truncated" -> Files.write(file, Arrays.copyOf(whole, whole.length / 2));
            case "root" -> Files.writeString(file, "root\0\0\1\2");
            case "line" -> Files.writeString(file, "event,x,y\n" + "9,1,1\n".repeat(300) + "9,1,one\n");
            default -> {
                Arrays.fill(whole, 4, 40, (byte) -1);
                yield Files.write(file, whole);
            }
        };
    }

    @ParameterizedTest
    @ValueSource(strings = {"empty", "truncated", "root", "page", "line"})
    void aBadFileIsNamedOrElseSkippedAndListed(String kind) throws IOException {
        Path bad = bad(kind);
        reconstruct(good(), bad).refused(bad.toString());
        assertThat(dir.resolve("out")).doesNotExist();
        assertThat(reconstruct(good(), bad, "--skip-bad-files").succeeded().out())
                .contains("3 events", bad.toString());
        assertThat(manifest(dir.resolve("out")).path("skipped_files").findValuesAsText("path"))
                .containsExactly("file:" + bad);
    }

    @Test
    void repeatedKeysAreReported() throws IOException {
        Path again = write(dir.resolve("again.parquet"), EVENTS + " where e > 0");
        assertThat(reconstruct(good(), again).succeeded().out()).contains("Repeated event keys: 2, such as event=1");
        assertThat(manifest(dir.resolve("out")).path("events").asInt()).isEqualTo(5);
    }

    @Test
    void float16ComesWithItsRemedy() throws IOException {
        Path half = dir.resolve("half.parquet");
        var schema = MessageTypeParser.parseMessageType(
                "message m { required int32 event; repeated fixed_len_byte_array(2) x; repeated float y; }");
        ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(half.toUri()))
                .withType(schema)
                .build()
                .close();
        reconstruct(half).refused("x (list of float16)", "float32");
    }

    @Test
    void rowsOfHitsObeyTheLimitAndANullKeyIsInvalid() throws IOException {
        Path csv = Files.writeString(dir.resolve("hits.csv"), "event,x,y\n" + "1,1,1\n".repeat(30) + ",1,1\n2,1,1\n");
        reconstruct(csv, "--set input.max-hits=20").succeeded();
        assertThat(rows("select event, status, n_hits from %s order by 1", table(dir.resolve("out"), "events")))
                .containsExactly("1|too_large|30", "2|too_few_hits|1", "null|invalid|1");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "select-hits=x >|Syntax error",
                "select-hits=charge > 1|\"charge\", which is not a column",
                "select-hits=x + 1|BOOLEAN",
                "select-events=rand() < 0.5|one row alone",
                "select-events=max(event) > 1|input.select-events",
                "scale=1,2,3|input.scale has 3 values",
                "offsets.x=1,2|no layer column"
            })
    void aSettingThatCannotApplyIsRefused(String setting, String message) {
        reconstruct(good(), "--set=input." + setting).refused(message);
    }

    @Test
    void aSelectionOfEventsMustNotSplitOne() throws IOException {
        Path csv = Files.writeString(dir.resolve("hits.csv"), "event,x,y\n1,1,1\n1,2,2\n");
        reconstruct(csv, "--set=input.select-events=x > 1").refused("only some rows of the event event=1");
    }
}
