package org.gemtrack.jobs.input;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.gemtrack.jobs.output.Key;
import org.jspecify.annotations.Nullable;

/**
 * The first few keys of every run, as many of each as a budget allows. Which they are does not depend on the order in
 * which keys are added, or on how they are shared out.
 */
final class FirstKeys implements Serializable {
    private static final long serialVersionUID = 1;

    private final Layout layout;
    private final int budget;
    private final TreeMap<Key, TreeSet<Key>> byRun = new TreeMap<>();
    private int size;

    /** No run keeps a key beyond this rank. */
    private int deepest = Integer.MAX_VALUE;

    /** The last key that was kept of some run which has its share. */
    private @Nullable Key bound;

    FirstKeys(Layout layout, int budget) {
        this.layout = layout;
        this.budget = budget;
    }

    FirstKeys add(Iterator<Key> keys) {
        keys.forEachRemaining(this::add);
        return this;
    }

    private void add(Key key) {
        // Keys mostly come in order, and then all but a run's first few end here.
        if (bound != null && key.compareTo(bound) >= 0 && layout.sameRun(key, bound)) {
            return;
        }
        TreeSet<Key> keys = byRun.computeIfAbsent(layout.run(key), unused -> new TreeSet<>());
        bound = keys.size() < deepest ? null : keys.last();
        if ((keys.size() < deepest || key.compareTo(keys.last()) < 0) && keys.add(key) && ++size > 2 * budget) {
            trim();
        }
    }

    FirstKeys add(FirstKeys other) {
        other.byRun.values().forEach(keys -> keys.forEach(this::add));
        return this;
    }

    /** Returns the first of each run, then the second of each, and so on. */
    List<Key> keys() {
        var keys = new ArrayList<Key>();
        List<Iterator<Key>> runs =
                byRun.values().stream().map(TreeSet::iterator).collect(Collectors.toCollection(ArrayList::new));
        while (!runs.isEmpty()) {
            runs.forEach(run -> keys.add(run.next()));
            runs.removeIf(run -> !run.hasNext());
        }
        return keys.subList(0, Math.min(budget, keys.size()));
    }

    private void trim() {
        List<Key> kept = keys();
        byRun.clear();
        bound = null;
        size = 0;
        deepest = Integer.MAX_VALUE;
        kept.forEach(this::add);
        deepest = byRun.values().stream().mapToInt(TreeSet::size).max().orElseThrow();
    }
}
