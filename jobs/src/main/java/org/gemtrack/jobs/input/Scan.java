package org.gemtrack.jobs.input;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.TaskCompletionListener;
import org.gemtrack.jobs.engine.Engine;
import org.jspecify.annotations.Nullable;

/**
 * Goes through the rows of a task's pieces, and yields what a step makes of each.
 *
 * @param <T> what it yields
 */
final class Scan<T> implements Iterator<T> {
    /** Reads a row, or passes it with null. */
    interface Step<T> extends Serializable {
        @Nullable
        T read(RowReader row) throws IOException;
    }

    /** Opens a piece. */
    interface Opener extends Serializable {
        RowReader open(Piece piece) throws IOException;
    }

    private final Iterator<Piece> pieces;
    private final Opener opener;
    private final Step<T> step;
    private final TaskContext task = TaskContext.get();
    private @Nullable RowReader reader;
    private @Nullable T ready;

    /** Spreads the rows of some files over the cluster. */
    static <T> JavaRDD<T> of(Engine engine, List<Source> sources, Opener opener, Step<T> step) {
        List<List<Piece>> tasks = Piece.plan(sources, engine.cores());
        return engine.context().parallelize(tasks, tasks.size()).flatMap(pieces -> new Scan<>(pieces, opener, step));
    }

    private Scan(List<Piece> pieces, Opener opener, Step<T> step) {
        this.pieces = pieces.iterator();
        this.opener = opener;
        this.step = step;
        task.addTaskCompletionListener((TaskCompletionListener) unused -> closeReader());
    }

    @Override
    public boolean hasNext() {
        try {
            while (ready == null) {
                task.killTaskIfInterrupted();
                if (reader != null && reader.next()) {
                    ready = step.read(reader);
                } else if (pieces.hasNext()) {
                    closeReader();
                    reader = opener.open(pieces.next());
                } else {
                    return false;
                }
            }
            return true;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public T next() {
        T next = hasNext() ? ready : null;
        if (next == null) {
            throw new NoSuchElementException();
        }
        ready = null;
        return next;
    }

    private void closeReader() {
        try {
            if (reader != null) {
                reader.close();
            }
            reader = null;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
