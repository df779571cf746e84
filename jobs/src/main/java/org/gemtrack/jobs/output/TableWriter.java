package org.gemtrack.jobs.output;

import java.io.Closeable;
import java.io.IOException;
import java.lang.reflect.Array;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.api.RecordConsumer;
import org.gemtrack.jobs.engine.Storage;

/**
 * Writes one Parquet file of a table, from inside a task. Spark's writer takes one table from a pass, and a fit gives
 * several.
 *
 * @param <T> the rows
 */
public final class TableWriter<T> implements Closeable {
    private static final long ROW_GROUP_BYTES = 32 << 20;

    /** Sizes are checked at least this often, and sooner once rows are seen to be large. */
    private static final int MOST_ROWS_UNCHECKED = 100;

    private final String table;
    private final int partition;
    private final Path path;
    private final ParquetWriter<T> file;
    private long rows;

    TableWriter(Table<T> table, int partition, Path path, Storage storage) throws IOException {
        this.table = table.name();
        this.partition = partition;
        this.path = path;
        var builder = new Builder<>(table, storage.parquetOutput(path))
                .withConf(storage.configuration())
                .withCompressionCodec(CompressionCodecName.SNAPPY)
                .withRowGroupSize(ROW_GROUP_BYTES)
                .withMinRowCountForPageSizeCheck(1)
                .withMaxRowCountForPageSizeCheck(MOST_ROWS_UNCHECKED)
                .withDictionaryEncoding(false);
        table.columns().forEach(column -> builder.withDictionaryEncoding(column.name(), column.kind() == Kind.STRING));
        file = builder.build();
    }

    public Part part() {
        return new Part(table, partition, path, rows);
    }

    public void write(T row) throws IOException {
        file.write(row);
        rows++;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private static final class Builder<T> extends ParquetWriter.Builder<T, Builder<T>> {
        private final Table<T> table;

        Builder(Table<T> table, OutputFile file) {
            super(file);
            this.table = table;
        }

        @Override
        protected Builder<T> self() {
            return this;
        }

        @Override
        protected WriteSupport<T> getWriteSupport(Configuration unused) {
            return new Records<>(table);
        }
    }

    /** Hands a row to Parquet, field by field. */
    private static final class Records<T> extends WriteSupport<T> {
        private final Table<T> table;

        @SuppressWarnings("NullAway.Init") // Parquet gives it before the first row.
        private RecordConsumer out;

        Records(Table<T> table) {
            this.table = table;
        }

        @Override
        public WriteContext init(Configuration unused) {
            return new WriteContext(table.parquet(), Map.of());
        }

        @Override
        public void prepareForWrite(RecordConsumer consumer) {
            out = consumer;
        }

        @Override
        public void write(T row) {
            out.startMessage();
            for (int index = 0; index < table.columns().size(); index++) {
                Column<T> column = table.columns().get(index);
                Object value = column.value(row);
                if (value != null) {
                    out.startField(column.name(), index);
                    if (column.isList()) {
                        writeList(column.kind(), value);
                    } else {
                        column.kind().write(value, out);
                    }
                    out.endField(column.name(), index);
                }
            }
            out.endMessage();
        }

        private void writeList(Kind kind, Object array) {
            int size = Array.getLength(array);
            out.startGroup();
            if (size > 0) {
                out.startField("list", 0);
                for (int i = 0; i < size; i++) {
                    Object element = Column.element(kind, array, i);
                    out.startGroup();
                    if (element != null) {
                        out.startField("element", 0);
                        kind.write(element, out);
                        out.endField("element", 0);
                    }
                    out.endGroup();
                }
                out.endField("list", 0);
            }
            out.endGroup();
        }
    }
}
