package org.gemtrack.jobs.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.gemtrack.jobs.cli.Gemtrack;
import org.gemtrack.jobs.engine.Storage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
    @Test
    void aFileCanNameItsOwnFolderBesideOtherSubstitutions() {
        Settings settings = new SettingsSource()
                .addFile("a b/my.conf", name -> "input.mask = ${here}\"m.txt\"\nmip.name = ${?fit.method}")
                .settings();
        assertThat(settings.input().mask()).isEqualTo("a b/m.txt");
        assertThat(settings.mip().name()).isEqualTo("robust");
    }

    private static Settings fromFile(String text) {
        return new SettingsSource().addFile("run.conf", name -> text).settings();
    }

    @Test
    void anUnknownKeyIsAnErrorThatSuggestsTheNearest() {
        assertThatThrownBy(() -> fromFile("\nfit.resolutoin = 1"))
                .isInstanceOf(UserError.class)
                .hasMessage("run.conf:2: unknown setting \"fit.resolutoin\"; did you mean \"fit.resolution\"?");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "fit.resolution; -1",
                "fit.resolution; NaN",
                "fit.min-hits; 2.5",
                "fit.method; fast",
                "fit.shapes; square",
                "fit.one-hit-per-layer; maybe",
                "layers.normal; 0,0,0"
            })
    void aWrongValueIsNamedWithItsKey(String key, String value) {
        assertThatThrownBy(
                        () -> new SettingsSource().addValue(key, value, "--set").settings())
                .isInstanceOf(UserError.class)
                .hasMessageContaining(key + " = " + value);
    }

    @Test
    void aSingleValueOverridesAFile() {
        Settings settings = new SettingsSource()
                .addFile("run.conf", name -> "input.max-hits = 5")
                .addValue("input.max-hits", "6", "--set")
                .settings();
        assertThat(settings.input().maxHits()).isEqualTo(6);
    }

    @Test
    void brokenSyntaxNamesItsLine() {
        assertThatThrownBy(() -> fromFile("fit {\n resolution = [1,\n}"))
                .isInstanceOf(UserError.class)
                .hasMessageContaining("run.conf: 3");
    }

    @Test
    void everyShippedFileIsValid() throws IOException {
        try (Stream<Path> files = Files.list(Gemtrack.HOME.resolve("conf"))) {
            assertThat(files.map(Path::toString).filter(name -> name.endsWith(".conf")))
                    .hasSizeGreaterThan(3)
                    .allSatisfy(name -> assertThat(new SettingsSource()
                                    .addFile(name, new Storage()::text)
                                    .settings()
                                    .all())
                            .containsKey("fit.resolution"));
        }
    }

    @Test
    void theReferenceThicknessIsInTheInputsUnit() {
        assertThat(fromFile("input.length-unit = cm, layers.thickness = 0.05")
                        .mip()
                        .filling()
                        .referenceThickness())
                .isEqualTo(0.032);
        assertThat(fromFile("layers.thickness = 0.5").mip().filling().referenceThickness())
                .isEqualTo(0.32);
    }
}
