package org.gemtrack.jobs.input;

import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;
import org.gemtrack.jobs.engine.Storage;

/** A file of events or hits, whose columns are known. */
interface InputFile extends Serializable {
    /** Tells Parquet from text by a file's first bytes, and reads its columns. */
    static InputFile of(FileStatus file, String landmark, Storage storage) throws IOException {
        Path path = file.getPath();
        if (file.getLen() == 0) {
            throw new BadFile(path, "the file is empty; copy or write it again");
        }
        try (InputStream in = storage.fileSystem(path).open(path)) {
            if (ParquetFile.isMagic(in.readNBytes(4))) {
                return ParquetFile.of(file, storage);
            }
        } catch (FileNotFoundException | AccessControlException e) {
            throw new BadFile(path, "cannot be opened: " + e.getMessage());
        }
        if (Listing.isNamedParquet(path)) {
            throw new BadFile(path, "this is not a Parquet file, whatever its name; if it is text, rename it to .csv");
        }
        return TextFile.of(path, file.getLen(), files -> files.fileSystem(path).open(path), landmark, storage);
    }

    Path path();

    long bytes();

    List<InputColumn> columns();

    /** Returns the rows in each block that can be read alone; a guess, unless {@link #isCounted()}. */
    List<Long> blocks();

    /** Tells whether the rows are known, so that a block can be read in parts. */
    boolean isCounted();

    /** Opens the rows of a block from one index up to another. */
    Rows open(Storage storage, int block, long from, long to) throws IOException;

    /** A cursor over rows. */
    interface Rows extends Closeable {
        boolean next() throws IOException;

        /** Returns what fills a cell from the current row, at most once for each. Rows that it passes cost less. */
        Filler filler(Cell cell);
    }

    /** Fills a cell. */
    interface Filler {
        void fill() throws IOException;
    }
}
