package org.gemtrack.gem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import org.gemtrack.gem.ComponentSearch.SearchStatus;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Curve;
import org.jspecify.annotations.Nullable;

/** Takes events of one dimension, up to some size, from hits to a result. */
public final class EventFit {
    /** In diagonals, the least side of the noise's volume: with less, a lone track's hits would pass for dense noise. */
    private static final double THINNEST_EVENT = 1.0 / 8;

    public final Event event;
    public final double[] resolution;

    /** The tracks of the last event, as they were fitted. */
    public final List<Component> found = new ArrayList<>();

    private final Rules rules;
    private final ComponentSearch search;
    private final @Nullable BiFunction<Rules, Event, ComponentSearch> fallback;

    /** The fallback searches again where the first search finds fewer tracks than were asked for. */
    public EventFit(
            Rules rules,
            int dimension,
            int capacity,
            BiFunction<Rules, Event, ComponentSearch> first,
            @Nullable BiFunction<Rules, Event, ComponentSearch> fallback) {
        this.rules = rules;
        this.fallback = fallback;
        event = new Event(rules, dimension, capacity);
        resolution = rules.resolutions(dimension);
        search = first.apply(rules, event);
    }

    public boolean holds(Hits hits) {
        return hits.dimension() == event.dimension
                && hits.size() <= event.capacity
                && hits.hasLayers() == event.layered;
    }

    public EventSolution run(Hits hits) {
        event.load(hits);
        found.clear();
        if (event.distinct < rules.minHits) {
            return new EventSolution(List.of(), event.usable, null);
        }
        event.work.start(event.size, rules.maxWork);
        SearchStatus outcome = search.run(found);
        int gemCalls = outcome.gemCalls();
        if (found.size() < rules.components && fallback != null) {
            var more = new ArrayList<Component>();
            SearchStatus second = fallback.apply(rules, event).run(more);
            gemCalls += second.gemCalls();
            if (more.stream().noneMatch(this::joinsTwo)) {
                outcome = second;
                found.clear();
                found.addAll(more);
            }
        }
        var tracks = new Fitted[found.size()];
        boolean converged = outcome.converged();
        for (int t = 0; t < tracks.length; t++) {
            tracks[t] = found.get(t).measure(event);
            converged &= found.get(t).model.converged();
        }
        Arrays.sort(tracks, Fitted.LONGEST_FIRST);
        return new EventSolution(
                List.of(tracks), event.usable, new SearchStatus(gemCalls, converged, outcome.capped()));
    }

    /** Tells whether a track holds most of two that were found apart. */
    private boolean joinsTwo(Component track) {
        var held = new BitSet();
        Arrays.stream(track.hits, 0, track.size).forEach(held::set);
        int joined = 0;
        for (Component one : found) {
            long shared = Arrays.stream(one.hits, 0, one.size).filter(held::get).count();
            joined += 2 * shared > one.size ? 1 : 0;
        }
        return joined > 1;
    }

    /** Returns the log-likelihood of the last event, less its tracks' penalties. It compares fits at different resolutions. */
    public double evidence() {
        double volume = event.volume(THINNEST_EVENT * event.diagonal()), sum = 0;
        int noise = event.size;
        for (Component track : found) {
            track.yield = track.size;
            track.volume = track.model.volume()
                    * (track.model instanceof Curve curve ? TrackLength.of(curve, track.hits, track.size) : 1);
            sum += track.size * Math.log(track.size / track.volume) - track.penalty(volume);
            sum -= track.chi2() / 2;
            noise -= track.size;
        }
        sum += noise > 0 ? noise * Math.log(noise / volume) : 0;
        return sum - event.size * Arrays.stream(resolution).map(Math::log).sum();
    }
}
