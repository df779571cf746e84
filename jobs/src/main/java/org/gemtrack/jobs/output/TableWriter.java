package org.gemtrack.jobs.output;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.schema.MessageType;
import org.gemtrack.jobs.engine.Storage;

/**
 * Writes one Parquet file of a table. Spark's writer takes one table from a pass, and a fit gives several. Parquet's own
 * goes row by row, which for a track's many columns costs twice as much as its fit; this goes a column at a time.
 *
 * @param <T> the rows
 */
public final class TableWriter<T> implements Closeable {
    private static final long ROW_GROUP_BYTES = 32 << 20;

    /** So few rows stay in the processor's cache while every column reads them. */
    private static final int BATCH = 128;

    private final Table<T> table;
    private final Part part;
    private final CodecFactory codecs;
    private final ParquetFileWriter file;
    private final List<ChunkEncoder> chunks = new ArrayList<>();
    private final List<T> batch = new ArrayList<>();

    private long rows;

    TableWriter(Table<T> table, Part part, Path path, Storage storage) throws IOException {
        this.table = table;
        this.part = part;
        MessageType schema = table.parquet();
        codecs = new CodecFactory(storage.configuration(), 1 << 16);
        for (ColumnDescriptor leaf : schema.getColumns()) {
            chunks.add(new ChunkEncoder(
                    table.columns().get(chunks.size()).kind(),
                    leaf,
                    codecs.getCompressor(CompressionCodecName.SNAPPY)));
        }
        file = new ParquetFileWriter(
                new HadoopSink(storage.fileSystem(path), path),
                schema,
                ParquetFileWriter.Mode.CREATE,
                ROW_GROUP_BYTES,
                0,
                64,
                64,
                true);
        file.start();
    }

    public Part part() {
        return part;
    }

    /** Takes a row, which must not change afterwards. */
    public void write(T row) throws IOException {
        batch.add(row);
        if (batch.size() == BATCH && encodeBatch() >= ROW_GROUP_BYTES) {
            writeRowGroup();
        }
    }

    /** Returns the row group's bytes so far. */
    private long encodeBatch() throws IOException {
        long bytes = 0;
        for (int index = 0; index < chunks.size(); index++) {
            bytes += chunks.get(index).add(table.columns().get(index), batch);
        }
        rows += batch.size();
        batch.clear();
        return bytes;
    }

    private void writeRowGroup() throws IOException {
        file.startBlock(rows);
        for (ChunkEncoder chunk : chunks) {
            chunk.writeTo(file);
        }
        file.endBlock();
        rows = 0;
    }

    @Override
    public void close() throws IOException {
        try {
            encodeBatch();
            if (rows > 0) {
                writeRowGroup();
            }
            file.end(Map.of());
        } finally {
            codecs.release();
        }
    }
}
