package org.gemtrack.jobs.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParsersTest {
    @TempDir
    Path dir;

    private static final List<String> PIECES = List.of(
            "",
            "",
            ",",
            ";",
            "\n",
            "\"",
            "#",
            "[",
            "]",
            "=",
            " ",
            "-",
            ".",
            "0",
            "1e999",
            "1e999999999",
            "99999999999999999999",
            "nan",
            "\u001f\u008b",
            "\0",
            "é");

    @ParameterizedTest
    @ValueSource(strings = {"table", "side", "periods", "geometry"})
    void aDamagedFileGivesAResultOrAClearRefusal(String parser) throws IOException {
        var random = new SplittableRandom(1);
        var outcomes = new HashSet<Boolean>();
        for (String sample : Parsers.SAMPLES.get(parser)) {
            assertThat(Parsers.accepts(parser, sample.getBytes(StandardCharsets.ISO_8859_1), dir.resolve("file")))
                    .as(sample)
                    .isTrue();
            for (int trial = 0; trial < 300; trial++) {
                var text = new StringBuilder(sample);
                for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                    int at = random.nextInt(text.length());
                    text.replace(at, at + random.nextInt(3), PIECES.get(random.nextInt(PIECES.size())));
                }
                outcomes.add(Parsers.accepts(
                        parser, text.toString().getBytes(StandardCharsets.ISO_8859_1), dir.resolve("file")));
            }
        }
        assertThat(outcomes).containsExactlyInAnyOrder(true, false);
    }
}
