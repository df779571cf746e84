package org.gemtrack.jobs.input;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;

/** Reads columns of Parquet tables as they are, such as those that gemtrack wrote. */
public final class TableReader {
    private TableReader() {}

    /**
     * Returns what a function makes of each row, given some of its columns by name. A value is a Long, Double, Boolean,
     * String or null, or a list of those. A column that the table lacks is null.
     */
    public static <T> JavaRDD<T> read(
            Session session, List<String> tables, List<String> names, Function<StoredRow, T> parse) throws IOException {
        return read(session, tables, names, parse, columns -> {});
    }

    /** Reads events with their truth: the key columns and a list of labels must be there, and the others may be. */
    public static <T> JavaRDD<T> readLabelled(
            Session session,
            String input,
            List<String> key,
            String labels,
            List<String> others,
            Function<StoredRow, T> parse)
            throws IOException {
        List<String> names =
                Stream.of(key, List.of(labels), others).flatMap(List::stream).toList();
        return read(session, List.of(input), names, parse, columns -> {
            for (String name : key) {
                if (columns.find(name).isEmpty()) {
                    throw columns.error("the output's key column " + name + " is missing");
                }
            }
            if (columns.find(labels)
                    .filter(column -> column.list() && column.type().isNumber())
                    .isEmpty()) {
                throw columns.error("each row must be an event, with each hit's true track in a list " + labels);
            }
        });
    }

    private static <T> JavaRDD<T> read(
            Session session,
            List<String> tables,
            List<String> names,
            Function<StoredRow, T> parse,
            Consumer<Columns> check)
            throws IOException {
        Storage storage = session.storage();
        var sources = new ArrayList<Source>();
        for (FileStatus status : Listing.of(tables, storage).files()) {
            ParquetFile file = ParquetFile.of(status, storage);
            check.accept(new Columns(file));
            sources.add(Source.whole(
                    file,
                    names.stream()
                            .flatMap(name -> new Columns(file).find(name).stream())
                            .toList()));
        }
        var layout = new Layout(List.of(), -1, Set.of());
        return Scan.of(
                        session.engine(),
                        sources,
                        piece -> new RowReader(piece, layout, Integer.MAX_VALUE, storage),
                        RowReader::others)
                .map(parse);
    }
}
