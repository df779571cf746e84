package org.gemtrack.history;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.gemtrack.stats.FalseAlarm;
import org.gemtrack.stats.Quantiles;

/** What a detector's blocks look like when all is well, and how one may depart from that. Immutable. */
public final class SteadyState implements Serializable {
    /** A large input gives about so many chances of a false alarm: its blocks, times their layers and figures. */
    static final double TRIALS = 1e6;

    static final double SIGMAS = FalseAlarm.sigmas(TRIALS);

    /** A mean pull must be this large to matter. */
    static final double MOVED = 0.35;

    /** Hits or tracks are lost if their share falls below this much of the usual one. */
    static final double LOST = 0.6;

    /** A layer is off if it is lit in under this share of the events that it usually is. */
    private static final double DARK = 0.05;

    /** Where a layer or the whole stack never does better than this, its settings may be wrong throughout. */
    private static final double NEVER_RIGHT = 0.2;

    /** With a smaller share of the usual clusters, an event without a track had no beam. */
    private static final double BEAM_ON = 0.6;

    /** Blocks with so many tries say what is usual. */
    private static final int WELL_KNOWN = 200;

    /** How far the layers' places can be trusted. */
    public enum Trust {
        /** They are nominal. A block is compared with the median one. */
        NOMINAL,
        /** They were learned from another input, and may be wrong for all of this one. */
        STORED,
        /** They were learned from this input, and are right for the best of it. */
        LEARNED
    }

    /** How a block departs: in a slot, or in all if that is negative. The move is that of its pulls, or negative for a loss. */
    public record Symptom(int slot, int move) {}

    private final Trust trust;
    private final double tracked, clusters;
    private final double[] efficiencies, lit, pulls;

    SteadyState(List<EventBlock> blocks, int layers, Trust trust) {
        this.trust = trust;
        tracked = believed(usual(blocks, EventBlock::tracked, EventBlock::events));
        clusters = Quantiles.weightedMedian(
                blocks, EventBlock::tracked, block -> (double) block.clusters() / block.events());
        efficiencies = IntStream.range(0, layers)
                .mapToDouble(slot -> believed(usual(blocks, block -> block.passed(slot), block -> block.tested(slot))))
                .toArray();
        lit = IntStream.range(0, layers)
                .mapToDouble(slot -> believed(usual(blocks, block -> block.lit(slot), EventBlock::events)))
                .toArray();
        pulls = IntStream.range(0, EventBlock.MOVES * layers)
                .mapToDouble(k -> trust != Trust.NOMINAL
                        ? 0
                        : Quantiles.weightedMedian(
                                blocks,
                                block -> block.passed(k / EventBlock.MOVES),
                                block -> block.moved(k / EventBlock.MOVES, k % EventBlock.MOVES)))
                .toArray();
    }

    private double usual(List<EventBlock> blocks, ToLongFunction<EventBlock> some, ToLongFunction<EventBlock> tries) {
        ToDoubleFunction<EventBlock> share = block -> (double) some.applyAsLong(block) / tries.applyAsLong(block);
        if (trust == Trust.NOMINAL) {
            return Quantiles.weightedMedian(blocks, tries, share);
        }
        // The best blocks are pooled until they are well known, since each may be a short run.
        long found = 0, tried = 0;
        for (EventBlock block : blocks.stream()
                .filter(each -> tries.applyAsLong(each) > 0)
                .sorted(Comparator.comparingDouble(share).reversed())
                .toList()) {
            if (tried < WELL_KNOWN) {
                found += some.applyAsLong(block);
                tried += tries.applyAsLong(block);
            }
        }
        return (double) found / tried;
    }

    private double believed(double share) {
        return trust == Trust.STORED && !(share > NEVER_RIGHT) ? 1 : share;
    }

    double efficiency(int slot) {
        return efficiencies[slot] > 0 ? efficiencies[slot] : 1;
    }

    /** Returns what is most plainly wrong with a block, in the slots that pass a test. */
    Optional<Symptom> symptom(EventBlock block, IntPredicate used) {
        return IntStream.range(0, efficiencies.length)
                .filter(used)
                .filter(slot -> losesHits(block, slot))
                .mapToObj(slot -> new Symptom(slot, -1))
                .findFirst()
                .or(() -> move(block, used))
                .or(() -> losesTracks(block) ? Optional.of(new Symptom(-1, -1)) : Optional.empty());
    }

    boolean losesHits(EventBlock block, int slot) {
        return isBelow(block.passed(slot), efficiencies[slot] * block.tested(slot), LOST);
    }

    boolean losesTracks(EventBlock block) {
        return isBelow(block.tracked(), tracked * block.events(), LOST)
                && !(block.clusters() < BEAM_ON * clusters * block.events());
    }

    boolean isDark(EventBlock block, int slot) {
        return isBelow(block.lit(slot), lit[slot] * block.events(), DARK);
    }

    /** Tells whether a layer is surely not dark. */
    boolean isLit(EventBlock block, int slot) {
        return block.lit(slot) > 2 * DARK * lit[slot] * block.events() + 1;
    }

    /** A handful of tries that all fail is already sure, where nearly all usually pass. */
    private boolean isBelow(long found, double expected, double share) {
        return found < share * expected && expected - found > FalseAlarm.sigmas(lit.length) * Math.sqrt(expected);
    }

    /** Returns the surest move, if any matters. One layer's move pulls the tracks, and so shows less in the others too. */
    Optional<Symptom> move(EventBlock block, IntPredicate used) {
        Symptom surest = null;
        double most = 0;
        boolean matters = false;
        for (int k = 0; k < pulls.length; k++) {
            int slot = k / EventBlock.MOVES;
            double size = Math.abs(block.moved(slot, k % EventBlock.MOVES) - pulls[k]),
                    errors = size / block.spread(slot) * Math.sqrt((double) block.passed(slot));
            if (used.test(slot) && errors > SIGMAS) {
                matters |= size > MOVED * block.spread(slot);
                if (errors > most) {
                    most = errors;
                    surest = new Symptom(slot, k % EventBlock.MOVES);
                }
            }
        }
        return matters ? Optional.ofNullable(surest) : Optional.empty();
    }
}
