package org.gemtrack.jobs.input;

import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.schema.MessageType;
import org.gemtrack.jobs.engine.Storage;
import org.jspecify.annotations.Nullable;

/**
 * A Parquet file, read column by column. Parallel lists and a list of structs then look the same, and no row is built.
 */
record ParquetFile(Path path, long bytes, List<InputColumn> columns, List<Long> blocks) implements InputFile {
    static boolean isMagic(byte[] start) {
        return new String(start, 0, Math.min(4, start.length), StandardCharsets.ISO_8859_1).equals("PAR1");
    }

    /** Reads the footer. */
    static ParquetFile of(FileStatus file, Storage storage) {
        try (ParquetFileReader reader = storage.openParquet(file.getPath(), file.getLen())) {
            return new ParquetFile(
                    file.getPath(),
                    file.getLen(),
                    ParquetSchema.columns(reader.getFileMetaData().getSchema()),
                    reader.getRowGroups().stream()
                            .map(BlockMetaData::getRowCount)
                            .toList());
        } catch (IOException | RuntimeException e) {
            throw new BadFile(
                    file.getPath(),
                    "this Parquet file is truncated or damaged, for its footer cannot be read; copy or write it again");
        }
    }

    @Override
    public boolean isCounted() {
        return true;
    }

    @Override
    public Rows open(Storage storage, int block, long from, long to) throws IOException {
        return new RowGroup(storage.openParquet(path, bytes), block, from, to);
    }

    private final class RowGroup implements Rows {
        private final ParquetFileReader reader;
        private final MessageType schema;
        private final int block;
        private final long end;
        private long row;

        RowGroup(ParquetFileReader reader, int block, long from, long to) {
            this.reader = reader;
            this.block = block;
            schema = reader.getFileMetaData().getSchema();
            row = from - 1;
            end = to;
        }

        @Override
        public boolean next() {
            return ++row < end;
        }

        @Override
        public Filler filler(Cell cell) {
            return new Filler() {
                private @Nullable ParquetColumn column;

                @Override
                public void fill() throws IOException {
                    try {
                        if (column == null) {
                            column = load(cell);
                        }
                        column.read(row);
                    } catch (RuntimeException | EOFException e) {
                        throw new BadFile(
                                path, "the column " + cell.column.name() + " cannot be decoded: " + e.getMessage());
                    }
                }
            };
        }

        private ParquetColumn load(Cell cell) throws IOException {
            ColumnDescriptor leaf = schema.getColumns().get(cell.column.index());
            reader.setRequestedSchema(ParquetSchema.only(schema, leaf));
            PageReader pages;
            try {
                pages = reader.readRowGroup(block).getPageReader(leaf);
            } catch (IOException e) {
                // Any other failure may be the storage's, and is worth Spark's retry.
                if (String.valueOf(e.getMessage()).contains("PageHeader")) {
                    throw new IllegalStateException("a page is damaged", e);
                }
                throw e;
            }
            return new ParquetColumn(cell, leaf, ParquetSchema.elementLevel(schema, leaf), pages);
        }

        @Override
        public void close() throws IOException {
            reader.close();
        }
    }
}
