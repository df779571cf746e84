package org.gemtrack.jobs.input;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.api.java.JavaRDD;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;

/** Reads back a table that gemtrack wrote. */
public final class TableReader {
    private TableReader() {}

    /**
     * Returns what a function makes of each row, given some of its columns by name. A value is a Long, Double, Boolean,
     * String or null, or a list of those. A column that the table lacks is null.
     */
    public static <T> JavaRDD<T> read(
            Session session,
            List<String> tables,
            List<String> names,
            org.apache.spark.api.java.function.Function<StoredRow, T> parse)
            throws IOException {
        Storage storage = session.storage();
        var sources = new ArrayList<Source>();
        for (FileStatus status : Listing.of(tables, storage).files()) {
            ParquetFile file = ParquetFile.of(status, storage);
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
