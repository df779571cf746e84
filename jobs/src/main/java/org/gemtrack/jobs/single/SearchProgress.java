package org.gemtrack.jobs.single;

import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import org.gemtrack.jobs.engine.Console;

/** Says every few seconds how far the search of one large event has come. */
final class SearchProgress implements IntConsumer {
    private static final long INTERVAL = TimeUnit.SECONDS.toNanos(3);

    private final Console console;
    private final int size;
    private long shown = System.nanoTime();

    SearchProgress(Console console, int size) {
        this.console = console;
        this.size = size;
    }

    @Override
    public void accept(int hits) {
        if (System.nanoTime() - shown > INTERVAL) {
            shown = System.nanoTime();
            console.progress("Searching, at hit %,d of %,d", hits, size);
        }
    }
}
