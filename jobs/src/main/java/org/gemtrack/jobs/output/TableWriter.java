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
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.gemtrack.jobs.engine.Storage;

/**
 * Writes one Parquet file of a table. Spark's writer takes one table from a pass, and a fit gives several.
 *
 * @param <T> the rows
 */
public final class TableWriter<T> implements Closeable {
    private static final long ROW_GROUP_BYTES = 32 << 20;

    private final Part part;
    private final ParquetWriter<T> writer;

    TableWriter(Table<T> table, Part part, Path path, Storage storage) throws IOException {
        this.part = part;
        writer = new Builder<>(new HadoopSink(storage.fileSystem(path), path), table)
                .withConf(storage.configuration())
                .withCompressionCodec(CompressionCodecName.SNAPPY)
                .withRowGroupSize(ROW_GROUP_BYTES)
                .build();
    }

    public Part part() {
        return part;
    }

    public void write(T row) throws IOException {
        writer.write(row);
    }

    @Override
    public void close() throws IOException {
        writer.close();
    }

    private static final class Builder<T> extends ParquetWriter.Builder<T, Builder<T>> {
        private final Table<T> table;

        Builder(OutputFile file, Table<T> table) {
            super(file);
            this.table = table;
        }

        @Override
        protected Builder<T> self() {
            return this;
        }

        @Override
        protected WriteSupport<T> getWriteSupport(Configuration configuration) {
            return new Rows<>(table);
        }
    }

    private static final class Rows<T> extends WriteSupport<T> {
        private final Table<T> table;

        @SuppressWarnings("NullAway.Init")
        private RecordConsumer out;

        Rows(Table<T> table) {
            this.table = table;
        }

        @Override
        public WriteContext init(Configuration configuration) {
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
                    if (column.list()) {
                        addList(column.kind(), value);
                    } else {
                        add(column.kind(), value);
                    }
                    out.endField(column.name(), index);
                }
            }
            out.endMessage();
        }

        private void addList(Kind kind, Object array) {
            out.startGroup();
            if (Array.getLength(array) > 0) {
                out.startField("list", 0);
                for (int i = 0; i < Array.getLength(array); i++) {
                    out.startGroup();
                    if (kind != Kind.DOUBLE || Double.isFinite(Array.getDouble(array, i))) {
                        out.startField("element", 0);
                        add(kind, Array.get(array, i));
                        out.endField("element", 0);
                    }
                    out.endGroup();
                }
                out.endField("list", 0);
            }
            out.endGroup();
        }

        private void add(Kind kind, Object value) {
            switch (kind) {
                case INT -> out.addInteger((Integer) value);
                case LONG, UNSIGNED -> out.addLong((Long) value);
                case FLOAT -> out.addFloat(((Number) value).floatValue());
                case DOUBLE -> out.addDouble((Double) value);
                case BOOLEAN -> out.addBoolean((Boolean) value);
                case STRING -> out.addBinary(Binary.fromString((String) value));
            }
        }
    }
}
