package org.gemtrack.jobs.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gemtrack.jobs.engine.Storage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFolderTest {
    @TempDir
    Path dir;

    private final Storage storage = new Storage();

    private OutputFolder open(boolean overwrite) throws IOException {
        return new OutputFolder(dir.resolve("out").toString(), overwrite, storage);
    }

    private static void publish(OutputFolder folder, String text) throws IOException {
        folder.write("result", text);
        folder.publish(new Manifest("test"));
    }

    private void publish(String text) throws IOException {
        try (OutputFolder folder = open(true)) {
            publish(folder, text);
        }
    }

    @Test
    void aFolderThatGemtrackDidNotWriteIsNeverReplaced() throws IOException {
        Files.writeString(Files.createDirectory(dir.resolve("out")).resolve("manifest.json"), "{}");
        assertThatThrownBy(() -> open(true)).hasMessageContaining("gemtrack did not write it");
    }

    @Test
    void norIsOneThatHoldsAUsersFile() throws IOException {
        publish("first");
        Files.createFile(dir.resolve("out/notes.txt"));
        assertThatThrownBy(() -> open(true)).hasMessageContaining("notes.txt");
    }

    @Test
    void norOneThatHoldsAnInputEvenBehindALink() throws IOException {
        publish("first");
        Path link = Files.createSymbolicLink(dir.resolve("link"), dir.resolve("out/result"));
        try (OutputFolder folder = open(true)) {
            assertThatThrownBy(() -> folder.requireApart(List.of(storage.resolve(link.toString()))))
                    .hasMessageContaining("holds the input");
        }
    }

    @Test
    void ofTwoThatMayOverwriteTheSecondToFinishDoesNotMixIn() throws IOException {
        try (OutputFolder one = open(true);
                OutputFolder other = open(true)) {
            other.write("early", "");
            publish(one, "one");
            assertThatThrownBy(() -> publish(other, "other")).hasMessageContaining("another job wrote");
        }
        assertThat(dir.resolve("out").toFile().list()).containsExactlyInAnyOrder("result", "manifest.json");
        assertThat(dir.resolve("out/result")).hasContent("one");
    }

    @Test
    void anOutputCaughtBetweenTheTwoRenamesComesBack() throws IOException {
        publish("first");
        Path staging = dir.resolve(".out.gemtrack-killed");
        Files.createDirectories(staging.resolve("draft/out"));
        Files.move(
                dir.resolve("out"),
                Files.createDirectory(staging.resolve("replaced")).resolve("out"));
        open(true).close();
        assertThat(dir.resolve("out/result")).hasContent("first");
    }

    @Test
    void aFinishedResultThatCannotBePublishedIsKept() throws IOException {
        try (OutputFolder folder = open(true)) {
            Files.writeString(dir.resolve("out"), "in the way");
            assertThatThrownBy(() -> publish(folder, "precious"))
                    .hasMessageContaining("The finished result was kept in "
                            + dir.toRealPath().resolve("out-unpublished-"));
        }
        Path kept = dir.toFile()
                .listFiles((unused, name) -> name.startsWith("out-unpublished-"))[0]
                .toPath();
        assertThat(kept.resolve("result")).hasContent("precious");
        assertThat(kept.resolve("manifest.json")).exists();
    }
}
