package org.gemtrack.gem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
        int skipped = hits.size() - event.size;
        if (event.distinct < rules.minHits) {
            Ending status = hits.size() == 0 ? Ending.EMPTY : Ending.TOO_FEW_HITS;
            return new Solution(status, List.of(), event.size, skipped, 0, resolution);
        }
        layers.load();
        Ending status = search.run(found);
        int gemCalls = search.gemCalls();
        if (found.size() < rules.components && fallback != null) {
            Search plain = fallback.make(rules, event, layers, steps);
            found.clear();
            status = plain.run(found);
            gemCalls += plain.gemCalls();
        }
        var tracks = new Fitted[found.size()];
        int noise = event.size;
        for (int t = 0; t < tracks.length; t++) {
            tracks[t] = found.get(t).measure(event);
            noise -= tracks[t].size();
            status = status == Ending.OK && !found.get(t).model.converged() ? Ending.NOT_CONVERGED : status;
        }
        Arrays.sort(tracks, Fitted.LONGEST_FIRST);
        return new Solution(status, List.of(tracks), noise, skipped, gemCalls, resolution);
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
            for (int k = 0; k < track.size; k++) {
                sum -= track.model.distanceSquared(track.hits[k]) / 2;
            }
            noise -= track.size;
        }
        sum += noise > 0 ? noise * Math.log(noise / volume) : 0;
        return sum - event.size * Arrays.stream(resolution).map(Math::log).sum();
    }
}
