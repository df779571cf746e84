package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.gemtrack.detector.Axes;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.HotChannels;
import org.gemtrack.detector.Pair;
import org.gemtrack.detector.Readout;
import org.gemtrack.detector.Sensor;
import org.gemtrack.hits.Hits;

/**
 * Where channels are. Hits show the places of most. One without a hit lies where its number does in another layer or
 * chip, if the channels that the two share show that they are wired alike.
 *
 * @param seen the places that a sample shows, by layer
 */
public record PadMap(SortedMap<Integer, Map<Pad, Pair>> seen) implements Serializable {
    public static final PadMap NONE = new PadMap(new TreeMap<>());

    private static final int FEWEST_SHARED = 6, MOST_COMPARED = 16;

    public static PadMap of(List<Readout> sample, Axes axes) {
        var seen = new TreeMap<Integer, Map<Pad, Pair>>();
        for (Readout event : sample) {
            Hits hits = event.hits();
            for (int hit = 0; hit < hits.size(); hit++) {
                if (hits.isFinite(hit) && event.channel(hit) != Channel.NO_ID) {
                    seen.computeIfAbsent(hits.layer(hit), unused -> new HashMap<>())
                            .putIfAbsent(Pad.of(event.channel(hit)), new Pair(axes.u(hits, hit), axes.v(hits, hit)));
                }
            }
        }
        return new PadMap(seen);
    }

    /** Returns the place of every channel of a sensor that can be told, given some that are known. */
    Map<Pad, Pair> places(Sensor sensor, Map<Pad, Pair> known) {
        var places = new HashMap<>(seen.getOrDefault(sensor.layer(), Map.of()));
        places.putAll(known);
        Pair step = sensor.cell().times(0.25);
        var taken = new Lattice(step, places.values());
        fullest(seen.values()).forEach(layer -> extend(places, layer, taken));
        var chips = new TreeMap<Integer, Map<Integer, Pair>>();
        places.forEach((pad, place) ->
                chips.computeIfAbsent(pad.chip(), unused -> new HashMap<>()).put(pad.channel(), place));
        List<Map<Integer, Pair>> models = fullest(chips.values());
        chips.forEach((chip, channels) -> {
            models.forEach(model -> extend(channels, model, taken));
            channels.forEach((channel, place) -> places.put(new Pad(chip, channel), place));
        });
        return places;
    }

    private static <K> List<Map<K, Pair>> fullest(Collection<Map<K, Pair>> maps) {
        return maps.stream()
                .sorted(Comparator.comparingInt(map -> -map.size()))
                .limit(MOST_COMPARED)
                .<Map<K, Pair>>map(TreeMap::new)
                .toList();
    }

    /** Adds what a model has more, if all that the two share differs by one shift. No place gets a second channel. */
    private static <K> void extend(Map<K, Pair> own, Map<K, Pair> model, Lattice taken) {
        var shifts = new ArrayList<Pair>();
        model.forEach(
                (key, place) -> Optional.ofNullable(own.get(key)).ifPresent(mine -> shifts.add(mine.minus(place))));
        if (shifts.size() >= FEWEST_SHARED
                && shifts.stream()
                        .allMatch(shift ->
                                taken.rounded(shift.minus(shifts.get(0))).equals(Pair.ZERO))) {
            model.forEach((key, place) -> {
                if (!own.containsKey(key)) {
                    taken.claim(place.plus(shifts.get(0))).ifPresent(free -> own.put(key, free));
                }
            });
        }
    }

    /** The places that have a channel, to within a step. */
    private static final class Lattice {
        private final Pair step;
        private final Set<Pair> taken = new HashSet<>();
        private final Map<Double, Double> columns = new HashMap<>(), rows = new HashMap<>();

        Lattice(Pair step, Collection<Pair> places) {
            this.step = step;
            places.stream()
                    .sorted(Comparator.comparingDouble(Pair::u).thenComparingDouble(Pair::v))
                    .forEach(this::claim);
        }

        Pair rounded(Pair place) {
            return new Pair((double) Math.round(place.u() / step.u()), (double) Math.round(place.v() / step.v()));
        }

        /** Returns a place that was free, with the coordinates that its column and row have, which no shift has rounded. */
        Optional<Pair> claim(Pair place) {
            Pair key = rounded(place);
            return taken.add(key)
                    ? Optional.of(new Pair(
                            columns.computeIfAbsent(key.u(), unused -> place.u()),
                            rows.computeIfAbsent(key.v(), unused -> place.v())))
                    : Optional.empty();
        }
    }

    /** Returns a detector that also knows where some masked channels are, so that no track tests it there. */
    public Detector masking(Detector detector, Mask mask) {
        return detector.with(slot -> {
            Sensor sensor = detector.sensor(slot);
            Set<Pad> masked = mask.of(sensor.layer());
            var channels = new ArrayList<>(sensor.hot().channels());
            (masked.isEmpty() ? Map.<Pad, Pair>of() : places(sensor, Map.of())).forEach((pad, place) -> {
                if (masked.contains(pad)) {
                    channels.add(new Channel(Pad.id(pad.chip(), pad.channel()), place.u(), place.v()));
                }
            });
            return sensor.masking(new HotChannels(channels));
        });
    }
}
