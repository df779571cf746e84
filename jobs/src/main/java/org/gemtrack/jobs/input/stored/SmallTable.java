package org.gemtrack.jobs.input.stored;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.example.GroupReadSupport;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Manifest;
import org.jspecify.annotations.Nullable;

/** Reads a small table of an output on the driver, which takes less time than Spark does to plan it. */
public final class SmallTable {
    private SmallTable() {}

    /** Returns the rows of a table that must have some. */
    public static List<StoredRow> read(Storage storage, Path folder, String table) throws IOException {
        List<StoredRow> rows = read(storage, folder, table, new HashMap<>());
        if (rows.isEmpty()) {
            throw new UserError("%s has no rows in %s/", Storage.show(folder), table);
        }
        return rows;
    }

    /** Returns the rows of a table that the output may lack, and notes the kind of each column. None may hold lists. */
    public static List<StoredRow> read(Storage storage, Path folder, String table, Map<String, Kind> kinds)
            throws IOException {
        var rows = new ArrayList<StoredRow>();
        FileSystem files = storage.fileSystem(folder);
        for (String name : Manifest.table(storage, folder, table)) {
            var listed = new Path(name);
            if (name.endsWith(".parquet") && !files.exists(listed)) {
                throw new UserError(
                        "%s is missing, though its manifest lists it; copy the output again", Storage.show(listed));
            }
            for (Path file : Storage.files(files, listed)) {
                if (Storage.isVisible(file)) {
                    read(storage, file, rows, kinds);
                }
            }
        }
        return rows;
    }

    private static void read(Storage storage, Path file, List<StoredRow> rows, Map<String, Kind> kinds)
            throws IOException {
        try (var reader = ParquetReader.builder(new GroupReadSupport(), file)
                .withConf(storage.configuration())
                .build()) {
            for (Group row = reader.read(); row != null; row = reader.read()) {
                var values = new HashMap<String, @Nullable Object>();
                for (int column = 0; column < row.getType().getFieldCount(); column++) {
                    Kind kind = Kind.of(row.getType().getType(column).asPrimitiveType());
                    kinds.putIfAbsent(row.getType().getFieldName(column), kind);
                    if (row.getFieldRepetitionCount(column) > 0) {
                        values.put(row.getType().getFieldName(column), value(row, column, kind));
                    }
                }
                rows.add(StoredRow.of(values));
            }
        } catch (RuntimeException e) {
            throw new UserError("%s is damaged: %s", Storage.show(file), String.valueOf(e.getMessage()));
        }
    }

    private static Object value(Group row, int column, Kind kind) {
        return switch (kind) {
            case INT -> row.getInteger(column, 0);
            case LONG, UNSIGNED -> row.getLong(column, 0);
            case FLOAT -> Double.valueOf(row.getValueToString(column, 0));
            case DOUBLE -> row.getDouble(column, 0);
            case BOOLEAN -> row.getBoolean(column, 0);
            case STRING -> row.getString(column, 0);
            case BINARY -> HexFormat.of().formatHex(row.getBinary(column, 0).getBytes());
        };
    }
}
