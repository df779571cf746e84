package org.gemtrack.calibration;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gemtrack.detector.Pair;

/** Lists the channels of a layer, and judges the health of each. */
public final class Census {
    /** A live channel with so many hits expected is empty three times in ten million. */
    private static final long LIT = 15;

    /** Tracks that are seen to cross a channel without a hit say more, so fewer will do. */
    private static final long MISSED = 8;

    /** A dead channel gives under this share of its hits, and over this share of the tracks there found none nearby. */
    private static final double DEAD_HITS = 0.02, DEAD_MISSES = 0.25;

    /** A noisy channel has this many times its neighbours' strays, and this many times their hits. */
    private static final double STRAYS = 10, BUSY = 1.5;

    /** The pads in a square of five, so that a hot patch of a few does not hide itself. */
    private static final int NEIGHBOURS = 24;

    /** With a smaller share of its hits on tracks, a layer is out of line, and its strays are the beam. */
    private static final double IN_LINE = 0.02;

    private final SortedMap<Pad, Tally.Contents> channels = new TreeMap<>();
    private final Map<Integer, List<Tally.Contents>> chips = new HashMap<>();
    private final Map<Integer, Long> weakest = new HashMap<>();
    private final double efficiency;
    private final long usualHits, usualStrays;
    private final boolean inLine;

    public Census(LayerSpectra<?> spectra, LayerCalibration.Rules rules) {
        for (Pad pad : pads(spectra.pads().keySet(), rules)) {
            Tally.Contents tally = spectra.pads().getOrDefault(pad, new Tally()).contents();
            channels.put(pad, tally);
            chips.computeIfAbsent(pad.chip(), unused -> new ArrayList<>()).add(tally);
        }
        List<Tally.Contents> live =
                channels.values().stream().filter(tally -> tally.hits() > 0).toList();
        efficiency = 1 - (double) sum(live, Tally.Contents::missed) / sum(live, Tally.Contents::crossed);
        inLine = sum(live, Tally.Contents::onTracks) > IN_LINE * sum(live, Tally.Contents::hits);
        usualHits = quantile(channels.values(), Tally.Contents::hits, 0.5);
        usualStrays = quantile(channels.values(), Tally.Contents::strays, 0.5);
        chips.forEach((chip, all) -> {
            List<Tally.Contents> own =
                    all.stream().filter(tally -> tally.hits() > 0).toList();
            weakest.put(
                    chip,
                    Math.min(
                            quantile(own.isEmpty() ? live : own, Tally.Contents::onTracks, 0.1),
                            quantile(own.isEmpty() ? channels.values() : all, Tally.Contents::onTracks, 0.5)));
        });
    }

    /** Returns the pads with hits, and those that the numbering says must exist. */
    static Set<Pad> pads(Set<Pad> seen, LayerCalibration.Rules rules) {
        var pads = new HashSet<>(seen);
        Set<Integer> chips = numbers(seen, Pad::chip, rules.chips()),
                channels = numbers(seen, Pad::channel, rules.channels());
        // If channels are numbered through the whole layer, few of the combinations exist.
        if (rules.channels() > 0 || (long) chips.size() * channels.size() < 2L * pads.size()) {
            chips.forEach(chip -> channels.forEach(channel -> pads.add(new Pad(chip, channel))));
        }
        return pads;
    }

    private static Set<Integer> numbers(Set<Pad> pads, ToIntFunction<Pad> part, int count) {
        Set<Integer> seen = pads.stream()
                .map(part::applyAsInt)
                .filter(number -> number != Pad.NONE)
                .collect(Collectors.toSet());
        return seen.isEmpty()
                ? Set.of(Pad.NONE)
                : count > 0 ? IntStream.range(0, count).boxed().collect(Collectors.toSet()) : seen;
    }

    public SortedMap<Pad, Health> health() {
        var health = new TreeMap<Pad, Health>();
        channels.forEach((pad, tally) -> health.put(pad, health(pad, tally)));
        return health;
    }

    private Health health(Pad pad, Tally.Contents channel) {
        if (channel.masked()) {
            return channel.hot() ? Health.NOISY : Health.MASKED;
        } else if (isDead(pad, channel)) {
            return Health.DEAD;
        } else if (isNoisy(pad, channel)) {
            return Health.NOISY;
        }
        return channel.onTracks() > 0 ? Health.OK : Health.UNLIT;
    }

    /** Where the tracks through a channel were not counted, it is lit if most of its chip is, and none of that weakly. */
    private boolean isDead(Pad pad, Tally.Contents channel) {
        if (channel.place() == null || Double.isNaN(efficiency)) {
            return channel.hits() == 0 && weakest.getOrDefault(pad.chip(), 0L) >= LIT;
        }
        // Beside a beam's sharp edge, tracks seem to cross a pad that none did, but those find their hits next door.
        double lost = efficiency * channel.missed();
        return lost >= MISSED
                && channel.hits() <= DEAD_HITS * lost
                && channel.missed() > DEAD_MISSES * channel.crossed();
    }

    /** A tilted beam's hits are on no track where it leaves the detector, and a thin beam's pad is busy on tracks too. */
    private boolean isNoisy(Pad pad, Tally.Contents channel) {
        if (!inLine || 2 * channel.strays() <= channel.hits() || !isFarMore(channel.strays(), usualStrays)) {
            return false;
        }
        List<Tally.Contents> near = neighbours(pad, channel);
        return isFarMore(channel.strays(), quantile(near, Tally.Contents::strays, 0.5))
                && channel.hits() > BUSY * Math.max(usualHits, quantile(near, Tally.Contents::hits, 0.5))
                && !(channel.place() != null
                        && isFarMore(channel.onTracks(), 2 * quantile(near, Tally.Contents::onTracks, 0.5)));
    }

    private static boolean isFarMore(long count, long usual) {
        return count > LIT + STRAYS * usual;
    }

    private List<Tally.Contents> neighbours(Pad pad, Tally.Contents channel) {
        Pair place = channel.place();
        return place == null
                ? chips.getOrDefault(pad.chip(), List.of())
                : channels.values().stream()
                        .filter(other -> other.place() != null)
                        .sorted(Comparator.comparingDouble(other -> Objects.requireNonNull(other.place())
                                .minus(place)
                                .length()))
                        .skip(1)
                        .limit(NEIGHBOURS)
                        .toList();
    }

    private static long sum(Collection<Tally.Contents> tallies, ToLongFunction<Tally.Contents> count) {
        return tallies.stream().mapToLong(count).sum();
    }

    private static long quantile(
            Collection<Tally.Contents> tallies, ToLongFunction<Tally.Contents> count, double share) {
        return tallies.stream()
                .mapToLong(count)
                .sorted()
                .skip((long) (share * tallies.size()))
                .findFirst()
                .orElse(0);
    }
}
