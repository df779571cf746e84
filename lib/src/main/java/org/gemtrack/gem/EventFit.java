package org.gemtrack.gem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Curve;
import org.jspecify.annotations.Nullable;

/** Takes events of one dimension, up to some size, from hits to a result. */
public final class EventFit {
    /** In diagonals, the least room for noise: with less, a lone track's hits would pass for dense noise. */
    private static final double THINNEST_EVENT = 1.0 / 8;

    public final Steps steps;

    private final Rules rules;
    private final Event event;
    private final LayerRules layers;
    private final Search search;
    private final Search.@Nullable Maker fallback;
    private final double[] resolution;
    private final List<Component> found = new ArrayList<>();

    /** The fallback searches again where the first search finds fewer tracks than were asked for. */
    public EventFit(Rules rules, int dimension, int capacity, Search.Maker first, Search.@Nullable Maker fallback) {
        this.rules = rules;
        this.fallback = fallback;
        event = new Event(rules, dimension, capacity);
        layers = new LayerRules(rules, event);
        steps = new Steps(event);
        resolution =
                IntStream.range(0, dimension).mapToDouble(rules::resolution).toArray();
        search = first.make(rules, event, layers, steps);
    }

    public boolean holds(Hits hits) {
        return hits.dimension() == event.dimension
                && hits.size() <= event.capacity
                && hits.hasLayers() == event.layered;
    }

    public Solution run(Hits hits) {
        event.load(hits);
        found.clear();
        int skipped = hits.size() - event.usable;
        if (event.distinct < rules.minHits) {
            Ending status = hits.size() == 0 ? Ending.EMPTY : Ending.TOO_FEW_HITS;
            return new Solution(status, List.of(), event.usable, skipped, 0, resolution);
        }
        layers.load();
        event.work.start(event.size, rules.maxWork);
        Ending status = search.run(found);
        int gemCalls = search.gemCalls();
        if (found.size() < rules.components && fallback != null) {
            Search plain = fallback.make(rules, event, layers, steps);
            var more = new ArrayList<Component>();
            Ending ending = plain.run(more);
            gemCalls += plain.gemCalls();
            if (more.stream().noneMatch(this::joinsTwo)) {
                status = ending;
                found.clear();
                found.addAll(more);
            }
        }
        var tracks = new Fitted[found.size()];
        int noise = event.usable;
        for (int t = 0; t < tracks.length; t++) {
            tracks[t] = found.get(t).measure(event);
            noise -= tracks[t].size();
            status = status == Ending.OK && !found.get(t).model.converged() ? Ending.NOT_CONVERGED : status;
        }
        Arrays.sort(tracks, Fitted.LONGEST_FIRST);
        return new Solution(status, List.of(tracks), noise, skipped, gemCalls, resolution);
    }

    /** Tells whether a track holds most of two that were found apart. */
    private boolean joinsTwo(Component track) {
        var held = new BitSet();
        Arrays.stream(track.hits, 0, track.size).forEach(held::set);
        return found.stream()
                        .filter(one -> 2
                                        * Arrays.stream(one.hits, 0, one.size)
                                                .filter(held::get)
                                                .count()
                                > one.size)
                        .count()
                > 1;
    }

    /** Visits the tracks of the last event, as they were fitted. */
    public void forEachTrack(BiConsumer<Event, Component> visitor) {
        found.forEach(track -> visitor.accept(event, track));
    }

    public Work work() {
        return event.work;
    }

    /** Returns the log-likelihood of the last event, less its tracks' penalties. It compares fits at different resolutions. */
    public double evidence() {
        double volume = event.volume(THINNEST_EVENT * event.diagonal()), sum = 0;
        int noise = event.size;
        for (Component track : found) {
            track.yield = track.size;
            track.volume = track.model.volume()
                    * (track.model instanceof Curve curve ? Stretch.length(curve, track.hits, track.size) : 1);
            sum += track.size * Math.log(track.size / track.volume) - track.penalty(volume);
            sum -= track.chi2() / 2;
            noise -= track.size;
        }
        sum += noise > 0 ? noise * Math.log(noise / volume) : 0;
        return sum - event.size * Arrays.stream(resolution).map(Math::log).sum();
    }
}
