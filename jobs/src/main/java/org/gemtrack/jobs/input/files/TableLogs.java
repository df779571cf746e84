package org.gemtrack.jobs.input.files;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.AccessDeniedException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;

/** Finds the tables that hold some files, and whose logs say which of those still count. */
public final class TableLogs implements Serializable {

    private static final String ICEBERG = "metadata", STREAM = "_spark_metadata";

    /** The kind of table and its data source, by the name that marks its folder. */
    private static final Map<String, String> KINDS = Map.of(
            "_delta_log",
            "a Delta table; read it with --format delta",
            ".hoodie",
            "a Hudi table; read it with --format hudi",
            ICEBERG,
            "an Iceberg table; read it with --table, or with --format iceberg",
            STREAM,
            "the output of a stream; read it with --format parquet");

    private final Set<Path> seen = new HashSet<>();
    private final Map<Path, String> marks = new HashMap<>();

    /** Refuses such a table among the files that one of Spark's plain sources would read. Those know a stream's log. */
    public static void refuse(List<Path> files, List<Path> named, Storage storage) throws IOException {
        var logs = new TableLogs();
        for (Path file : files) {
            logs.lookAbove(file, storage);
        }
        logs.marks.values().removeIf(STREAM::equals);
        logs.refuse(files, named);
    }

    void lookAbove(Path file, Storage storage) throws IOException {
        for (Path folder = file.getParent(); folder != null && seen.add(folder); folder = folder.getParent()) {
            for (String mark : KINDS.keySet()) {
                if (isLog(storage.fileSystem(folder), new Path(folder, mark))) {
                    marks.put(folder, mark);
                }
            }
        }
    }

    private static boolean isLog(FileSystem system, Path mark) throws IOException {
        try {
            return system.exists(mark)
                    && (!mark.getName().equals(ICEBERG)
                            || system.listStatus(mark, path -> path.getName().matches(".*\\.metadata\\.json(\\.gz)?"))
                                            .length
                                    > 0);
        } catch (AccessControlException | AccessDeniedException e) {
            // Folders above the input need not be open to its reader.
            return false;
        }
    }

    void add(TableLogs other) {
        marks.putAll(other.marks);
    }

    /** One file that was asked for by name is read as it is. */
    void refuse(List<Path> files, List<Path> named) {
        marks.forEach((folder, mark) -> {
            if (files.size() > 1 || !files.equals(named)) {
                throw new UserError(
                        "%s is %s, with its connector on the class path. As plain files, its deleted rows would come back",
                        Storage.show(folder), String.valueOf(KINDS.get(mark)));
            }
        });
    }
}
