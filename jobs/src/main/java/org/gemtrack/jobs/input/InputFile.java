package org.gemtrack.jobs.input;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.engine.Storage;

/** A file of events or hits, whose columns are known. */
interface InputFile extends Serializable {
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
