package org.gemtrack.jobs.output;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.values.factory.DefaultV2ValuesWriterFactory;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.MessageType;
import org.gemtrack.jobs.engine.Storage;

/**
 * Writes one Parquet file of a table, from inside a task. Spark's writer takes one table from a pass, and a fit gives
 * several. Rows come in batches and go to parquet-java a column at a time, which is much faster than by record.
 *
 * @param <T> the rows
 */
public final class TableWriter<T> implements Closeable {
    private static final long ROW_GROUP_BYTES = 32 << 20;

    private final Table<T> table;
    private final int partition;
    private final Path path;
    private final MessageType schema;
    private final ParquetProperties properties;
    private final CodecFactory codecs;
    private final FSDataOutputStream stream;
    private final ParquetFileWriter file;
    private RowGroup group;
    private long rows;

    private record RowGroup(
            ColumnChunkPageWriteStore pages, ColumnWriteStore columns, List<ColumnWriter> writers, long firstRow) {}

    TableWriter(Table<T> table, int partition, Path path, Storage storage) throws IOException {
        this.table = table;
        this.partition = partition;
        this.path = path;
        schema = table.parquet();
        // Checking from the first row on keeps the pages of huge rows small.
        var builder = ParquetProperties.builder()
                .withValuesWriterFactory(new DefaultV2ValuesWriterFactory())
                .withMinRowCountForPageSizeCheck(1)
                .withDictionaryEncoding(false);
        table.columns().forEach(column -> builder.withDictionaryEncoding(column.name(), column.kind() == Kind.STRING));
        properties = builder.build();
        // Most columns are measured numbers, in which a higher level finds next to nothing, at twice the cost.
        var hadoop = new Configuration(false);
        hadoop.setInt("parquet.compression.codec.zstd.level", 1);
        codecs = new CodecFactory(hadoop, properties.getPageSizeThreshold());
        stream = storage.fileSystem(path).create(path, false, 1 << 16);
        file = new ParquetFileWriter(
                new Opened(stream),
                schema,
                ParquetFileWriter.Mode.CREATE,
                ROW_GROUP_BYTES,
                0,
                properties.getColumnIndexTruncateLength(),
                properties.getStatisticsTruncateLength(),
                true);
        file.start();
        group = startGroup();
    }

    public Part part() {
        return new Part(table.name(), partition, path, rows);
    }

    /** Takes rows that are small beside a row group, or else one. */
    public void write(List<T> batch) throws IOException {
        for (int index = 0; index < group.writers.size(); index++) {
            table.columns().get(index).write(batch, group.writers.get(index));
        }
        batch.forEach(row -> group.columns.endRecord());
        rows += batch.size();
        if (group.columns.getBufferedSize() > ROW_GROUP_BYTES) {
            endGroup();
            group = startGroup();
        }
    }

    private RowGroup startGroup() {
        var pages = new ColumnChunkPageWriteStore(
                codecs.getCompressor(CompressionCodecName.ZSTD),
                schema,
                new HeapByteBufferAllocator(),
                properties.getColumnIndexTruncateLength());
        ColumnWriteStore columns = properties.newColumnWriteStore(schema, pages);
        return new RowGroup(
                pages,
                columns,
                schema.getColumns().stream().map(columns::getColumnWriter).toList(),
                rows);
    }

    private void endGroup() throws IOException {
        if (rows > group.firstRow) {
            file.startBlock(rows - group.firstRow);
            group.columns.flush();
            group.pages.flushToFileWriter(file);
            file.endBlock();
        }
        group.columns.close();
    }

    @Override
    public void close() throws IOException {
        try (stream) {
            endGroup();
            file.end(Map.of());
        } finally {
            codecs.release();
        }
    }

    /** Parquet's own way to open a file would add Hadoop's checksum files. */
    private record Opened(FSDataOutputStream stream) implements OutputFile {
        @Override
        public PositionOutputStream create(long blockSizeHint) {
            return HadoopStreams.wrap(stream);
        }

        @Override
        public PositionOutputStream createOrOverwrite(long blockSizeHint) {
            return create(blockSizeHint);
        }

        @Override
        public boolean supportsBlockSize() {
            return false;
        }

        @Override
        public long defaultBlockSize() {
            return 0;
        }
    }
}
