package org.gemtrack.survey;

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
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Pad;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.hits.Hits;
import org.gemtrack.stats.Vector2;

/**
 * Where channels are. Hits show the places of most. One without a hit lies where its number does in another layer or
 * chip, if the channels that the two share show that they are wired alike.
 *
 * @param seen the places that a sample shows, by layer
 */
public record PadMap(SortedMap<SensorId, Map<Pad, Vector2>> seen) implements Serializable {
    public static final PadMap NONE = new PadMap(new TreeMap<>());

    private static final int FEWEST_SHARED = 6, MOST_COMPARED = 16;

    public static PadMap of(List<Readout> sample, Axes axes) {
        var seen = new TreeMap<SensorId, Map<Pad, Vector2>>();
        for (Readout event : sample) {
            Hits hits = event.hits();
            for (int hit = 0; hit < hits.size(); hit++) {
                if (hits.isFinite(hit) && Pad.isChannel(event.pad(hit))) {
                    seen.computeIfAbsent(event.sensor(hit), unused -> new HashMap<>())
                            .putIfAbsent(Pad.of(event.pad(hit)), new Vector2(axes.u(hits, hit), axes.v(hits, hit)));
                }
            }
        }
        return new PadMap(seen);
    }

    /** Returns the place of every channel of a sensor that can be told, given some that are known. */
    public Map<Pad, Vector2> places(Sensor sensor, Map<Pad, Vector2> known) {
        var places = new HashMap<>(seen.getOrDefault(sensor.id(), Map.of()));
        places.putAll(known);
        Vector2 step = sensor.cell().times(0.25);
        var taken = new TakenPlaces(step, places.values());
        fullest(seen.values()).forEach(layer -> extend(places, layer, taken));
        var chips = new TreeMap<Integer, Map<Integer, Vector2>>();
        places.forEach((pad, place) ->
                chips.computeIfAbsent(pad.chip(), unused -> new HashMap<>()).put(pad.channel(), place));
        List<Map<Integer, Vector2>> models = fullest(chips.values());
        chips.forEach((chip, channels) -> {
            models.forEach(model -> extend(channels, model, taken));
            channels.forEach((channel, place) -> places.put(new Pad(chip, channel), place));
        });
        return places;
    }

    private static <K> List<Map<K, Vector2>> fullest(Collection<Map<K, Vector2>> maps) {
        return maps.stream()
                .sorted(Comparator.comparingInt(map -> -map.size()))
                .limit(MOST_COMPARED)
                .<Map<K, Vector2>>map(TreeMap::new)
                .toList();
    }

    /** Adds what a model has more, if all that the two share differs by one shift. No place gets a second channel. */
    private static <K> void extend(Map<K, Vector2> own, Map<K, Vector2> model, TakenPlaces taken) {
        var shifts = new ArrayList<Vector2>();
        model.forEach(
                (key, place) -> Optional.ofNullable(own.get(key)).ifPresent(mine -> shifts.add(mine.minus(place))));
        if (shifts.size() >= FEWEST_SHARED
                && shifts.stream()
                        .allMatch(shift ->
                                taken.rounded(shift.minus(shifts.get(0))).equals(Vector2.ZERO))) {
            model.forEach((key, place) -> {
                if (!own.containsKey(key)) {
                    taken.claim(place.plus(shifts.get(0))).ifPresent(free -> own.put(key, free));
                }
            });
        }
    }

    /** The places that have a channel, to within a step. */
    private static final class TakenPlaces {
        private final Vector2 step;
        private final Set<Vector2> taken = new HashSet<>();
        private final Map<Double, Double> columns = new HashMap<>(), rows = new HashMap<>();

        TakenPlaces(Vector2 step, Collection<Vector2> places) {
            this.step = step;
            places.stream()
                    .sorted(Comparator.comparingDouble(Vector2::u).thenComparingDouble(Vector2::v))
                    .forEach(this::claim);
        }

        Vector2 rounded(Vector2 place) {
            return new Vector2((double) Math.round(place.u() / step.u()), (double) Math.round(place.v() / step.v()));
        }

        /** Returns a place that was free, with the coordinates that its column and row have, which no shift has rounded. */
        Optional<Vector2> claim(Vector2 place) {
            Vector2 key = rounded(place);
            return taken.add(key)
                    ? Optional.of(new Vector2(
                            columns.computeIfAbsent(key.u(), unused -> place.u()),
                            rows.computeIfAbsent(key.v(), unused -> place.v())))
                    : Optional.empty();
        }
    }

    /** Returns a detector that also knows where the user's masked channels are, so that no track tests it there. */
    public Detector locatingMasks(Detector detector) {
        return detector.map(sensor -> {
            Map<Pad, Vector2> places = sensor.mask().named().isEmpty() ? Map.of() : places(sensor, Map.of());
            return sensor.masking(sensor.mask()
                    .withNamed(sensor.mask().named().stream()
                            .map(channel -> {
                                Vector2 place = places.get(Pad.of(channel.id()));
                                return place == null ? channel : new Channel(channel.id(), place.u(), place.v());
                            })
                            .toList()));
        });
    }
}
