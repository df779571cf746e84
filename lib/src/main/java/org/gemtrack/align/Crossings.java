package org.gemtrack.align;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.gemtrack.align.fine.Events;
import org.gemtrack.detector.Detector;
import org.gemtrack.refit.Ray;
import org.gemtrack.refit.Refit;

/** Tells where tracks cross a layer that has no part in them. */
final class Crossings {
    private Crossings() {}

    /** Returns the crossings of each event, as u and v in turn. */
    static IntFunction<double[]> of(List<Events.Found> tracks, Detector detector, int slot) {
        Map<Integer, List<Events.Found>> byEvent = tracks.stream().collect(Collectors.groupingBy(Events.Found::index));
        var refit = new Refit(detector, 1);
        return event -> byEvent.getOrDefault(event, List.of()).stream()
                .flatMapToDouble(track -> {
                    refit.smooth(track.event(), track.clusters(), track.clusters().length);
                    Ray ray = refit.ray;
                    double lever = refit.station(slot).depth - ray.w;
                    return DoubleStream.of(
                            ray.u + ray.slopeU * lever + refit.without(slot).u,
                            ray.v + ray.slopeV * lever + refit.without(slot).v);
                })
                .toArray();
    }
}
