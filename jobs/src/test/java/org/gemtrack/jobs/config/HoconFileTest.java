package org.gemtrack.jobs.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.jobs.engine.Storage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HoconFileTest {
    @TempDir
    Path dir;

    private Settings read(String text) throws IOException {
        return new SettingsSource()
                .addFile(Files.writeString(dir.resolve("my.conf"), text).toString(), new Storage()::text)
                .settings();
    }

    @Test
    void anIncludedFileIsReadOrNamed() throws IOException {
        assertThatThrownBy(() -> read("include file(\"base.conf\")")).hasMessageContaining("base.conf");
        assertThatThrownBy(() -> read("include classpath(\"base.conf\")")).hasMessageContaining("base.conf");
        Files.writeString(dir.resolve("base.conf"), "input.max-hits = 7");
        assertThat(read("include file(\"base.conf\")").input().maxHits()).isEqualTo(7);
    }

    @Test
    void plusEqualsAddsToAList() throws IOException {
        assertThat(read("input.key = [event]\ninput.key += file").input().key()).containsExactly("event", "file");
        assertThat(read("detector.left-out += 3").detector().leftOut()).containsExactly(SensorId.of(3));
        assertThatThrownBy(() -> read("input.key += file"))
                .hasMessageContaining("+= adds to a list")
                .hasMessageNotContaining("max-hits");
    }

    @ParameterizedTest
    @ValueSource(strings = {"${here}\"m.txt\"", "\"${here}m.txt\"", "\"\"\"${here}m.txt\"\"\" # a \" in ${here}"})
    void hereIsTheFilesFolderInQuotesToo(String value) throws IOException {
        assertThat(read("input.mask = " + value).input().mask())
                .isEqualTo(dir.resolve("m.txt").toString());
    }

    @Test
    void aDecimalCommaIsNamed() {
        assertThatThrownBy(() -> read("\nfit.resolution = 0,1\n")).hasMessageContaining("my.conf:2: the comma in 0,1");
        assertThatThrownBy(() -> new SettingsSource()
                        .addValue("fit.resolution", "0,1", "--resolution")
                        .settings())
                .hasMessageContaining("write decimals with a point");
    }
}
