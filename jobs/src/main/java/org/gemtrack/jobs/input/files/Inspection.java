package org.gemtrack.jobs.input.files;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.AccessDeniedException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.output.Manifest;

/**
 * What executors saw of some files. They do the looking, so that it is shared out and a passing fault is tried again.
 *
 * @param tables a remark for each table with a log that holds some of them, by its folder
 */
record Inspection(Map<Path, InputFile> readable, Map<Path, String> bad, Map<Path, String> tables)
        implements Serializable {
    /** The kind of table and its data source, by the name that marks its folder. */
    private static final Map<String, String> LOGS = Map.of(
            "_delta_log", "a Delta table; read it with --format delta",
            ".hoodie", "a Hudi table; read it with --format hudi",
            "metadata", "an Iceberg table; read it with --table, or with --format iceberg",
            "_spark_metadata", "the output of a stream; read it with --format parquet");

    static Inspection of(Iterator<Path> files, InputSettings settings, Storage storage) throws IOException {
        var seen = new Inspection(new HashMap<>(), new HashMap<>(), new HashMap<>());
        var forms = new HashMap<InputFile.Form, InputFile.Form>();
        var folders = new HashSet<Path>();
        while (files.hasNext()) {
            Path path = files.next();
            for (Path folder = path.getParent(); folder != null && folders.add(folder); folder = folder.getParent()) {
                seen.lookForLog(storage.fileSystem(folder), folder);
            }
            try {
                if (!Manifest.disowns(storage.fileSystem(path), path)) {
                    InputFile file = InputFile.of(path, settings, storage);
                    seen.readable.put(
                            path,
                            new InputFile(
                                    path,
                                    file.bytes(),
                                    forms.computeIfAbsent(file.form(), form -> form),
                                    file.rows(),
                                    file.blocks(),
                                    file.widest(),
                                    file.blockBytes()));
                }
            } catch (BadFile e) {
                seen.bad.put(path, String.valueOf(e.getMessage()));
            }
        }
        return seen;
    }

    private void lookForLog(FileSystem system, Path folder) throws IOException {
        for (Map.Entry<String, String> log : LOGS.entrySet()) {
            var mark = new Path(folder, log.getKey());
            try {
                if (system.exists(mark)
                        && (!log.getKey().equals("metadata")
                                || system.listStatus(
                                                        mark,
                                                        path -> path.getName().matches(".*\\.metadata\\.json(\\.gz)?"))
                                                .length
                                        > 0)) {
                    tables.put(folder, log.getValue());
                }
            } catch (AccessControlException | AccessDeniedException e) {
                // Folders above the input need not be open to its reader.
            }
        }
    }

    Inspection add(Inspection other) {
        readable.putAll(other.readable);
        bad.putAll(other.bad);
        tables.putAll(other.tables);
        return this;
    }
}
