package org.gemtrack.jobs.engine;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** Takes the items of an iterator several at a time. */
public final class Batches {
    private Batches() {}

    public static <T> Iterator<List<T>> of(Iterator<T> items, int size) {
        return Stream.generate(() -> {
                    List<T> batch = new ArrayList<>(size);
                    while (batch.size() < size && items.hasNext()) {
                        batch.add(items.next());
                    }
                    return batch;
                })
                .takeWhile(batch -> !batch.isEmpty())
                .iterator();
    }
}
