package org.gemtrack.jobs.output;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;

/**
 * Where tasks write. Each attempt has files of its own, and only those that a task's result names reach the output, so
 * a retried, speculative or lost attempt adds nothing.
 */
public record Attempts(Storage storage, Path folder) implements Serializable {

    public <T> TableWriter<T> open(Table<T> table, int partition) throws IOException {
        // A task can outlive its failed job, and must not make that job's folder again.
        if (!storage.fileSystem(folder).exists(folder.getParent())) {
            throw new UserError("%s is gone; did another job write the output first?", folder.getParent());
        }
        return new TableWriter<>(
                table, partition, new Path(folder, UUID.randomUUID().toString()), storage);
    }

    /** Writes a whole part at once. */
    public <T> Part write(Table<T> table, int partition, List<T> rows) throws IOException {
        try (TableWriter<T> writer = open(table, partition)) {
            for (T row : rows) {
                writer.write(List.of(row));
            }
            return writer.part();
        }
    }
}
