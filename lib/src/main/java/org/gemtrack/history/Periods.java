package org.gemtrack.history;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Period;
import org.gemtrack.geometry.SensorId;

/** Joins spans into each layer's periods. */
public final class Periods {
    private Periods() {}

    /** Returns those of some spans, and of some earlier periods that lie beside them. They are in order of slot and of time. */
    public static List<Period> of(Detector detector, List<Span> spans, List<Period> earlier) {
        var comparison = new LayerStateComparison(detector);
        var periods = new ArrayList<Period>();
        for (int each = 0; each < detector.size(); each++) {
            int slot = each, first = periods.size();
            SensorId layer = detector.sensor(slot).id();
            Stream.concat(
                            earlier.stream().filter(period -> period.layer().equals(layer)),
                            spans.stream()
                                    .map(span -> new Period(
                                            layer,
                                            span.first(),
                                            span.last(),
                                            span.firstError(),
                                            span.states().get(slot))))
                    .sorted(Comparator.comparing(Period::first))
                    .forEachOrdered(next -> {
                        Period last = periods.size() == first ? null : periods.get(periods.size() - 1);
                        boolean unmoved = last != null && comparison.samePlace(slot, last.state(), next.state());
                        if (last != null
                                && unmoved
                                && LayerStateComparison.sameStatus(last.state(), next.state())
                                && LayerStateComparison.sameChannels(last.state(), next.state())) {
                            var hot = new TreeSet<>(last.state().hot());
                            hot.addAll(next.state().hot());
                            periods.set(
                                    periods.size() - 1,
                                    last.until(next.last()).with(last.state().with(hot)));
                        } else {
                            periods.add(
                                    last != null && unmoved
                                            ? next.with(next.state().placedAs(last.state()))
                                            : next);
                        }
                    });
        }
        return periods;
    }
}
