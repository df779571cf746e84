package org.gemtrack.jobs.input;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.PageReader;

/** Reads one leaf of a row group into a cell. It decodes in batches: value by value, that costs more than the fit. */
final class ParquetColumn {
    private static final int BATCH = 1024;

    private final Cell cell;
    private final PageReader pages;
    private final ParquetValues batch;
    private final int elementLevel;
    private final int valueLevel;
    private final int listLevel;
    private final int[] repetitions = new int[BATCH];
    private final int[] definitions = new int[BATCH];

    /** Of the current page: the repetition levels, then the definition levels. */
    private RunLengths[] levels = {};

    private int leftInPage;

    // In the batch: the entries, the next of them, and the next of those that are not null.
    private int size;
    private int entry;
    private int value;

    private long nextRow;

    ParquetColumn(Cell cell, ColumnDescriptor leaf, int elementLevel, PageReader pages) throws IOException {
        this.cell = cell;
        this.pages = pages;
        this.elementLevel = elementLevel;
        valueLevel = leaf.getMaxDefinitionLevel();
        listLevel = leaf.getMaxRepetitionLevel();
        batch = new ParquetValues(cell, leaf, pages.readDictionaryPage(), BATCH);
    }

    /** Reads a row, which must come after the last one read. */
    void read(long row) throws IOException {
        for (; nextRow <= row; nextRow++) {
            if (entry == size && !refill()) {
                throw new EOFException("it has fewer rows than the file");
            }
            cell.size = 0;
            do {
                take();
            } while (listLevel > 0 && (entry < size || refill()) && repetitions[entry] > 0);
        }
    }

    /** Takes the next entry, and those after it in the batch that are plain values of the same list. */
    private void take() {
        int level = definitions[entry++], count = 1;
        if (level < elementLevel) {
            cell.size = level == elementLevel - 1 ? 0 : Cell.NULL_LIST;
        } else if (cell.exact) {
            cell.add(level == valueLevel ? batch.values[value++] : null);
        } else if (level < valueLevel) {
            cell.add(Double.NaN);
        } else {
            for (; entry < size && repetitions[entry] > 0 && definitions[entry] == valueLevel; entry++) {
                count++;
            }
            cell.add(batch.numbers, value, count);
            value += count;
        }
    }

    private boolean refill() throws IOException {
        while (leftInPage == 0) {
            DataPage page = pages.readPage();
            if (page == null) {
                return false;
            }
            start(page);
        }
        size = Math.min(BATCH, leftInPage);
        leftInPage -= size;
        levels[0].read(repetitions, size);
        levels[1].read(definitions, size);
        int present = 0;
        for (int i = 0; i < size; i++) {
            present += definitions[i] == valueLevel ? 1 : 0;
        }
        batch.read(present);
        entry = 0;
        value = 0;
        return true;
    }

    private void start(DataPage page) throws IOException {
        leftInPage = page.getValueCount();
        if (page instanceof DataPageV2 second) {
            levels = new RunLengths[] {
                runs(bytes(second.getRepetitionLevels()), listLevel),
                runs(bytes(second.getDefinitionLevels()), valueLevel)
            };
            batch.start(second.getDataEncoding(), bytes(second.getData()), leftInPage);
        } else {
            var first = (DataPageV1) page;
            ByteBuffer data = bytes(first.getBytes());
            levels = new RunLengths[] {
                prefixed(data, first.getRlEncoding(), listLevel), prefixed(data, first.getDlEncoding(), valueLevel)
            };
            batch.start(first.getValueEncoding(), data, leftInPage);
        }
    }

    /** Takes levels that follow their length off the front of a page. */
    private static RunLengths prefixed(ByteBuffer data, Encoding encoding, int highest) {
        if (highest > 0 && encoding != Encoding.RLE) {
            throw new IllegalStateException(
                    "its levels are in the obsolete encoding " + encoding + "; write the file again");
        }
        int length = highest == 0 ? 0 : data.getInt();
        ByteBuffer own = data.slice(data.position(), length);
        data.position(data.position() + length);
        return runs(own, highest);
    }

    private static RunLengths runs(ByteBuffer data, int highest) {
        return new RunLengths(data, BytesUtils.getWidthFromMaxInt(highest));
    }

    /** Pages are in memory by now, so a failure is the file's and not the storage's. */
    @SuppressWarnings("deprecation") // Spark 3.5 has a Parquet without the replacement.
    static ByteBuffer bytes(BytesInput input) {
        try {
            return ByteBuffer.wrap(input.toByteArray()).order(ByteOrder.LITTLE_ENDIAN);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
