package org.gemtrack.jobs.output;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.compression.CompressionCodecFactory.BytesInputCompressor;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.io.api.Binary;
import org.jspecify.annotations.Nullable;

/** Encodes one column of a row group as compressed pages of plain values. */
final class ChunkEncoder {
    /** Definition levels. */
    private static final int NULL = 0, EMPTY_LIST = 1, NULL_ELEMENT = 2;

    private static final int PAGE_BYTES = 1 << 17, PAGE_ROWS = 100_000;

    private record Page(BytesInput packed, int bytes, int entries, int rows, Statistics<?> statistics) {}

    private final Kind kind;
    private final ColumnDescriptor leaf;
    private final boolean list;
    private final int defined;
    private final BytesInputCompressor compressor;
    private final List<Page> pages = new ArrayList<>();
    private long packedBytes;

    // The page in the making.
    private final LevelEncoder repetitions = new LevelEncoder();
    private final LevelEncoder definitions = new LevelEncoder();
    private ByteBuffer values = ByteBuffer.allocate(0);
    private Statistics<?> statistics;
    private int rows;
    private int entries;
    private int present;

    /** Texts mostly repeat. */
    private @Nullable String lastText;

    private byte[] lastBytes = {};

    ChunkEncoder(Kind kind, ColumnDescriptor leaf, BytesInputCompressor compressor) {
        this.kind = kind;
        this.leaf = leaf;
        this.compressor = compressor;
        list = leaf.getMaxRepetitionLevel() > 0;
        defined = leaf.getMaxDefinitionLevel();
        statistics = Statistics.createStats(leaf.getPrimitiveType());
    }

    /** Adds a column's values in some rows, and returns the bytes of the pages so far. */
    <T> long add(Column<T> column, List<T> batch) throws IOException {
        if (column instanceof Column.Real<T> real) {
            addReals(real.getter(), batch);
        } else {
            for (int row = 0; row < batch.size(); row++) {
                if (list) {
                    addList(column.value(batch.get(row)));
                } else {
                    addEntry(column.value(batch.get(row)), NULL);
                }
            }
        }
        rows += batch.size();
        if (values.position() >= PAGE_BYTES || rows >= PAGE_ROWS) {
            endPage();
        }
        return packedBytes;
    }

    private <T> void addReals(ToDoubleFunction<T> getter, List<T> batch) {
        room(Double.BYTES * batch.size());
        for (int row = 0; row < batch.size(); row++) {
            double number = getter.applyAsDouble(batch.get(row));
            boolean known = Double.isFinite(number);
            definitions.add(known ? defined : NULL, 1);
            if (known) {
                putReal(number);
                present++;
            }
        }
        entries += batch.size();
    }

    private void putReal(double number) {
        if (kind == Kind.DOUBLE) {
            values.putDouble(number);
        } else {
            values.putFloat((float) number);
        }
    }

    private void addList(@Nullable Object array) {
        int before = entries;
        if (array instanceof int[] numbers) {
            for (int number : numbers) {
                addEntry(number, NULL_ELEMENT);
            }
        } else if (array instanceof long[] numbers) {
            Arrays.stream(numbers).forEach(number -> addEntry(number, NULL_ELEMENT));
        } else if (array instanceof double[] numbers) {
            Arrays.stream(numbers)
                    .forEach(number ->
                            addEntry(kind == Kind.FLOAT || Double.isFinite(number) ? number : null, NULL_ELEMENT));
        } else if (array != null) {
            Arrays.stream((Object[]) array).forEach(text -> addEntry(text, NULL_ELEMENT));
        }
        if (entries == before) {
            addEntry(null, array == null ? NULL : EMPTY_LIST);
        }
        repetitions.add(0, 1);
        repetitions.add(1, entries - before - 1);
    }

    private void addEntry(@Nullable Object value, int levelIfNull) {
        entries++;
        definitions.add(value == null ? levelIfNull : defined, 1);
        if (value != null) {
            put(value);
            present++;
        }
    }

    private void put(Object value) {
        room(Long.BYTES);
        if (value instanceof Integer number) {
            values.putInt(number);
        } else if (value instanceof Long number) {
            values.putLong(number);
        } else if (value instanceof String text) {
            putText(text);
        } else if (value instanceof Boolean bit) {
            putBit(bit);
        } else {
            putReal((Double) value);
        }
    }

    private void putText(String text) {
        if (!text.equals(lastText)) {
            lastText = text;
            lastBytes = text.getBytes(StandardCharsets.UTF_8);
            statistics.updateStats(Binary.fromConstantByteArray(lastBytes));
        }
        room(Integer.BYTES + lastBytes.length);
        values.putInt(lastBytes.length).put(lastBytes);
    }

    private void putBit(boolean bit) {
        if (present % Byte.SIZE == 0) {
            values.put((byte) 0);
        }
        int last = values.position() - 1;
        values.put(last, (byte) (values.get(last) | ((bit ? 1 : 0) << (present % Byte.SIZE))));
        statistics.updateStats(bit);
    }

    private void room(int needed) {
        if (values.remaining() < needed) {
            values = ByteBuffer.allocate(2 * values.capacity() + needed)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .put(values.flip());
        }
    }

    private void endPage() throws IOException {
        if (rows == 0) {
            return;
        }
        kind.findRange(values, present, statistics);
        statistics.incrementNumNulls(entries - present);
        BytesInput bytes = BytesInput.concat(
                list ? repetitions.finish() : BytesInput.empty(),
                definitions.finish(),
                BytesInput.from(values.array(), 0, values.position()));
        var packed = new ByteArrayOutputStream();
        compressor.compress(bytes).writeAllTo(packed);
        pages.add(new Page(BytesInput.from(packed), Math.toIntExact(bytes.size()), entries, rows, statistics));
        packedBytes += packed.size();
        values.clear();
        statistics = Statistics.createStats(leaf.getPrimitiveType());
        lastText = null;
        rows = 0;
        entries = 0;
        present = 0;
    }

    /** Writes the chunk, and starts the next. */
    void writeTo(ParquetFileWriter file) throws IOException {
        endPage();
        file.startColumn(leaf, pages.stream().mapToLong(Page::entries).sum(), compressor.getCodecName());
        for (Page page : pages) {
            file.writeDataPage(
                    page.entries,
                    page.bytes,
                    page.packed,
                    page.statistics,
                    page.rows,
                    Encoding.RLE,
                    Encoding.RLE,
                    Encoding.PLAIN);
        }
        file.endColumn();
        pages.clear();
        packedBytes = 0;
    }
}
