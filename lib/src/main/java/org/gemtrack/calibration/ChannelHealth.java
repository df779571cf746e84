package org.gemtrack.calibration;

import java.util.ArrayList;
import java.util.Collection;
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
import org.gemtrack.detector.Channel;
import org.gemtrack.event.Pad;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;
import org.gemtrack.survey.HotChannelFinder;

/** Lists the channels of a layer, and judges the health of each. */
public final class ChannelHealth {
    /** A live channel with so many hits expected is empty three times in ten million. */
    private static final long LIT = 15;

    /** Tracks that are seen to cross a channel without a hit say more, so fewer will do. */
    private static final long MISSED = 8;

    /** A dead channel gives under this share of its hits, and over this share of the tracks there found none nearby. */
    private static final double DEAD_HITS = 0.02, DEAD_MISSES = 0.25;

    private final SortedMap<Pad, Tally.Contents> channels = new TreeMap<>();
    private final Map<Integer, Long> weakest = new HashMap<>();
    private final double efficiency;
    private final Set<Pad> noisy;

    public ChannelHealth(LayerSpectra spectra, LayerCalibration.Rules rules) {
        var chips = new HashMap<Integer, List<Tally.Contents>>();
        for (Pad pad : pads(spectra.pads().keySet(), rules)) {
            Tally.Contents tally = spectra.pads().getOrDefault(pad, new Tally()).contents();
            channels.put(pad, tally);
            chips.computeIfAbsent(pad.chip(), unused -> new ArrayList<>()).add(tally);
        }
        List<Tally.Contents> live =
                channels.values().stream().filter(tally -> tally.hits() > 0).toList();
        efficiency = 1 - (double) sum(live, Tally.Contents::missed) / sum(live, Tally.Contents::crossed);
        noisy = noisy(channels);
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

    private static Set<Pad> noisy(SortedMap<Pad, Tally.Contents> channels) {
        var counts = new ArrayList<HotChannelFinder.Count>();
        channels.forEach((pad, tally) -> {
            Vector2 place = Objects.requireNonNullElse(tally.place(), new Vector2(Double.NaN, Double.NaN));
            if (pad.channel() != Pad.NONE) {
                counts.add(new HotChannelFinder.Count(
                        new Channel(pad.id(), place.u(), place.v()), tally.hits(), tally.strays()));
            }
        });
        return HotChannelFinder.ofPads(counts).hotAmongStrays(HotChannelFinder.NOISY).stream()
                .map(channel -> Pad.of(channel.id()))
                .collect(Collectors.toSet());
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
        } else if (noisy.contains(pad)) {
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

    private static long sum(Collection<Tally.Contents> tallies, ToLongFunction<Tally.Contents> count) {
        return tallies.stream().mapToLong(count).sum();
    }

    private static long quantile(
            Collection<Tally.Contents> tallies, ToLongFunction<Tally.Contents> count, double share) {
        return (long) Quantiles.of(tallies.stream().mapToLong(count).asDoubleStream(), share);
    }
}
