package org.gemtrack.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Curve;

/** Takes events of one dimension, up to some size, from hits to a result. */
final class EventFit {

    final Steps steps;

    private final Rules rules;
    private final Event event;
    private final LayerRules layers;
    private final Search search;
    private final double[] resolution;
    private final List<Component> found = new ArrayList<>();

    EventFit(Rules rules, int dimension, int capacity) {
        this.rules = rules;
        event = new Event(rules, dimension, capacity);
        layers = new LayerRules(rules, event);
        steps = new Steps(event);
        resolution =
                IntStream.range(0, dimension).mapToDouble(rules::resolution).toArray();
        search = rules.method == Method.PAPER || rules.byBic
                ? new PaperSearch(rules, event, layers, steps)
                : new RobustSearch(rules, event, layers, steps);
    }

    boolean holds(Hits hits) {
        return hits.dimension() == event.dimension
                && hits.size() <= event.capacity
                && hits.hasLayers() == event.layered;
    }

    Result run(Hits hits) {
        event.load(hits);
        found.clear();
        int skipped = hits.size() - event.size;
        if (event.distinct < rules.minHits) {
            Status status = hits.size() == 0 ? Status.EMPTY : Status.TOO_FEW_HITS;
            return new Result(status, List.of(), event.size, skipped, 0, resolution);
        }
        layers.load();
        Status status = search.run(found);
        int gemCalls = search.gemCalls();
        if (found.size() < rules.components && search instanceof RobustSearch) {
            // More tracks were asked for than stand out from noise, and only plain GEM will give them.
            var plain = new PaperSearch(rules, event, layers, steps);
            found.clear();
            status = plain.run(found);
            gemCalls += plain.gemCalls();
        }
        var tracks = new Track[found.size()];
        int noise = event.size;
        for (int t = 0; t < tracks.length; t++) {
            tracks[t] = found.get(t).toTrack(event);
            noise -= tracks[t].size();
            status = status == Status.OK && !found.get(t).model.converged() ? Status.NOT_CONVERGED : status;
        }
        Arrays.sort(tracks, Track.LONGEST_FIRST);
        return new Result(status, List.of(tracks), noise, skipped, gemCalls, resolution);
    }

    /** Returns the log-likelihood of the last event, less its tracks' penalties. It compares fits at different resolutions. */
    double evidence() {
        double volume = event.volume(event.diagonal() / 8), sum = 0;
        int noise = event.size;
        for (Component track : found) {
            track.yield = track.size;
            track.volume = track.model.volume()
                    * (track.model instanceof Curve curve ? Road.length(curve, track.hits, track.size) : 1);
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
