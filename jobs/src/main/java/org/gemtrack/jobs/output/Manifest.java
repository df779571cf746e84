package org.gemtrack.jobs.output;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.config.Resources;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;

/** {@code manifest.json}: what made an output, from what, and with what result. */
public final class Manifest {
    public static final String NAME = "manifest.json";

    /** Raise it when an older release would misread the output, and keep reading every older one. */
    private static final int FORMAT_VERSION = 3;

    private static final String PROGRAM = "gemtrack";

    private final Map<String, Object> fields = new LinkedHashMap<>();
    private final Instant started = Instant.now();

    public Manifest(String command) {
        fields.put("program", PROGRAM);
        fields.put("program_version", Resources.version());
        fields.put("format_version", FORMAT_VERSION);
        fields.put("command", command);
        fields.put("id", UUID.randomUUID().toString());
    }

    public String id() {
        return String.valueOf(fields.get("id"));
    }

    /** Adds a field: a number, text, or a list or map of those. */
    public void put(String name, Object value) {
        fields.put(name, value);
    }

    public void putInputs(List<Path> folders) {
        put("inputs", folders.stream().map(it -> Map.of("path", "" + it)).toList());
    }

    public double seconds() {
        return Duration.between(started, Instant.now()).toMillis() / 1000.0;
    }

    /** Returns the text of the manifest of a finished output, given its files. */
    byte[] finish(List<String> files) {
        fields.put("files", files);
        fields.put("started", started.toString());
        fields.put("finished", Instant.now().toString());
        fields.put("seconds", seconds());
        return (Json.write(fields, true) + "\n").getBytes(StandardCharsets.UTF_8);
    }

    /** Reads the manifest of a finished output, of a format that this release understands. */
    public static JsonNode read(Storage storage, Path folder) throws IOException {
        FolderSwap.recover(storage.fileSystem(folder), folder);
        JsonNode manifest = parse(storage.fileSystem(folder), folder);
        if (!manifest.path("program").asText().equals(PROGRAM)
                || !manifest.path("format_version").isInt()) {
            throw new UserError(
                    "%s is not a finished output of gemtrack: it has no valid %s", Storage.show(folder), NAME);
        }
        int version = manifest.path("format_version").asInt();
        if (version > FORMAT_VERSION) {
            throw new UserError(
                    "%s has format version %d, from gemtrack %s; this is gemtrack %s, which reads up to version %d."
                            + " Upgrade gemtrack",
                    Storage.show(folder),
                    version,
                    manifest.path("program_version").asText(),
                    Resources.version(),
                    FORMAT_VERSION);
        }
        return manifest;
    }

    /** Returns the files of a finished output's table, or its folder if the manifest is of a release that listed none. */
    public static List<String> table(Storage storage, Path folder, String table) throws IOException {
        List<String> listed = files(read(storage, folder))
                .filter(name -> name.startsWith(table + "/"))
                .toList();
        return (listed.isEmpty() ? Stream.of(table) : listed.stream())
                .map(name -> new Path(folder, name).toString())
                .toList();
    }

    /** Tells whether a file is a part that a killed job left in a table of an output. */
    public static boolean disowns(FileSystem files, Path file) throws IOException {
        Optional<String> author = ManifestCommit.author(file);
        Path folder = author.isEmpty() ? null : file.getParent().getParent();
        if (folder == null || folder.isRoot()) {
            return false;
        }
        JsonNode manifest = parse(files, folder);
        return manifest.has("format_version")
                ? files(manifest).noneMatch(name -> name.endsWith(author.get() + ".parquet"))
                : files.exists(new Staging(files, folder, folder.getParent(), author.get()).folder());
    }

    private static Stream<String> files(JsonNode manifest) {
        return StreamSupport.stream(manifest.path("files").spliterator(), false).map(JsonNode::asText);
    }

    /** Returns what an output's own folder shows of some files in it. */
    static List<String> contents(Stream<String> files) {
        return files.map(name -> name.replaceFirst("/.*", ""))
                .distinct()
                .sorted()
                .toList();
    }

    /** Returns the names that gemtrack wrote in a folder: none, if it is not an output. */
    static Set<String> contents(FileSystem files, Path folder) throws IOException {
        JsonNode manifest = parse(files, folder);
        var names = new HashSet<String>();
        if (manifest.path("program").asText().equals(PROGRAM)) {
            names.add(NAME);
            manifest.path("contents").forEach(name -> names.add(name.asText()));
        }
        return names;
    }

    static JsonNode parse(FileSystem files, Path folder) throws IOException {
        var json = new ObjectMapper();
        var path = new Path(folder, NAME);
        if (!files.exists(path)) {
            return json.missingNode();
        }
        try (InputStream in = files.open(path)) {
            return json.readTree(in);
        } catch (JsonProcessingException e) {
            return json.missingNode();
        }
    }
}
