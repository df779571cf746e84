package org.gemtrack.jobs.output;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.config.Resources;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;

/** {@code manifest.json}: what made an output, from what, and with what result. */
public final class Manifest {
    public static final String NAME = "manifest.json";

    /** Raise it when an older release would misread the output, and keep reading every older one. */
    private static final int FORMAT_VERSION = 1;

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

    public double seconds() {
        return Duration.between(started, Instant.now()).toMillis() / 1000.0;
    }

    /** Writes the manifest, as the last file of an output, and publishes that. */
    public void publish(OutputFolder output) throws IOException {
        fields.put("contents", output.contents());
        fields.put("started", started.toString());
        fields.put("finished", Instant.now().toString());
        fields.put("seconds", seconds());
        output.write(NAME, Json.write(fields, true) + "\n");
        output.publish();
    }

    /** Reads the manifest of a finished output, of a format that this release understands. */
    public static JsonNode read(Storage storage, Path folder) throws IOException {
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

    private static JsonNode parse(FileSystem files, Path folder) throws IOException {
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
