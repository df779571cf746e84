package org.gemtrack.jobs.reconstruct;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.gemtrack.calibration.Census;
import org.gemtrack.calibration.Health;
import org.gemtrack.calibration.LayerSpectra;
import org.gemtrack.calibration.Pad;
import org.gemtrack.jobs.calibrate.EventReadings;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.output.Key;

/** Finds the numbered channels that fire by themselves, where no alignment has, so that tracks are made without them. */
final class HotPads {
    /** No channel with fewer hits is called noisy, so a sample without one need not be fitted. */
    private static final int FEWEST_HITS = 16;

    private HotPads() {}

    static Map<Integer, Set<Pad>> in(Plan plan, List<RawEvent> sample) {
        var counts = new HashMap<Map.Entry<Integer, Pad>, Integer>();
        for (RawEvent event : sample) {
            var readings = new EventReadings(event);
            IntStream.range(0, event.size())
                    .forEach(hit -> counts.merge(
                            Map.entry(event.index(Field.LAYER, hit, 0), readings.pad(hit)), 1, Integer::sum));
        }
        var hot = new HashMap<Integer, Set<Pad>>();
        if (counts.values().stream().anyMatch(count -> count >= FEWEST_HITS)) {
            var fitter = new Fitter(plan);
            var meter = new LayerMeter(plan);
            sample.forEach(event -> meter.add(fitter.fit(event, false)));
            for (LayerSpectra<Key> layer : meter.finish(new Summary())) {
                new Census(layer, plan.settings().mip().fitting()).health().forEach((pad, health) -> {
                    if (health == Health.NOISY && pad.channel() != Pad.NONE) {
                        hot.computeIfAbsent(layer.layer(), unused -> new HashSet<>())
                                .add(pad);
                    }
                });
            }
        }
        return hot;
    }
}
