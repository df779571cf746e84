package org.gemtrack.history;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Key;
import org.gemtrack.tracking.TrackedEvent;
import org.jspecify.annotations.Nullable;

/** An input in blocks of consecutive events, run by run. Timelines add exactly, in any order. */
public final class Timeline implements Serializable {
    /** A block has at least 2 to the power of this many event numbers. */
    private static final int LEAST_BITS = 7;

    /** The blocks of all runs, times the layers, which bounds the memory. Each run keeps some. */
    private static final int ROOM = 200_000, FEWEST_BLOCKS = 4, MOST_BLOCKS = 4096;

    private final EventBlock.Scale scale;
    private final boolean ordered;
    private final SortedMap<Key, Run> runs = new TreeMap<>();
    private @Nullable Run current;

    /** One run's blocks, by event number less so many of its last bits. */
    static final class Run implements Serializable {
        final Key name;
        final HotChannelSketch strays;
        private SortedMap<Long, EventBlock> blocks = new TreeMap<>();
        private int bits;
        private @Nullable EventBlock current;

        Run(Key name, int layers, int bits) {
            this.name = name;
            this.bits = bits;
            strays = new HotChannelSketch(layers);
        }

        List<EventBlock> blocks() {
            return List.copyOf(blocks.values());
        }

        private EventBlock block(long number, int layers) {
            EventBlock block = current != null && index(current.first) == index(number)
                    ? current
                    : blocks.computeIfAbsent(index(number), unused -> new EventBlock(layers));
            current = block;
            return block;
        }

        private long index(long number) {
            return bits >= Long.SIZE ? 0 : number >> bits;
        }

        private void regroup(int lessBits) {
            Collection<EventBlock> old = blocks.values();
            bits = lessBits;
            blocks = new TreeMap<>();
            current = null;
            old.forEach(block -> blocks.merge(index(block.first), block, EventBlock::add));
        }

        private void narrow(int most) {
            while (blocks.size() > most) {
                regroup(bits + 1);
            }
        }
    }

    /** Takes whether the events' numbers give their order within a run. If not, each run is one block. */
    public Timeline(Detector detector, boolean ordered) {
        scale = new EventBlock.Scale(detector);
        this.ordered = ordered;
    }

    public void add(TrackedEvent event) {
        Key name = event.readout().run();
        Run run = current != null && current.name.equals(name) ? current : run(name);
        current = run;
        long number = event.readout().key().number();
        run.block(number, layers()).add(number, event, scale);
        if (event.isClean() && event.detector().isPlanar()) {
            run.strays.add(event);
        }
        run.narrow(mostBlocks());
    }

    private Run run(Key name) {
        return runs.computeIfAbsent(name, unused -> new Run(name, layers(), ordered ? LEAST_BITS : Long.SIZE));
    }

    /** It only falls as runs are added, so no part is ever coarser than the whole. */
    private int mostBlocks() {
        return Math.max(FEWEST_BLOCKS, Math.min(MOST_BLOCKS, ROOM / (Math.max(1, layers()) * runs.size())));
    }

    public Timeline add(Timeline other) {
        other.runs.forEach((name, theirs) -> {
            Run run = run(name);
            run.regroup(Math.max(run.bits, theirs.bits));
            theirs.blocks
                    .values()
                    .forEach(block -> run.block(block.first, layers()).add(block));
            run.strays.add(theirs.strays);
        });
        runs.values().forEach(run -> run.narrow(mostBlocks()));
        return this;
    }

    int layers() {
        return scale.layers();
    }

    public boolean isOrdered() {
        return ordered;
    }

    Collection<Run> runs() {
        runs.values().forEach(run -> run.narrow(mostBlocks()));
        return runs.values();
    }

    /** Returns each run as one block. */
    public SortedMap<Key, EventBlock> totals() {
        var totals = new TreeMap<Key, EventBlock>();
        runs.forEach((name, run) -> totals.put(name, EventBlock.sum(run.blocks.values(), layers())));
        return totals;
    }
}
