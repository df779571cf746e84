package org.gemtrack.history;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import org.gemtrack.detector.Conditions;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.LayerState;
import org.gemtrack.detector.Period;

/**
 * One change of one layer, with the events that it holds for.
 *
 * @param size how far the layer moved, how many channels turned hot or dead, or the factor on its gain
 */
public record LayerChange(Cause cause, Period period, double size) {
    /** Why a period begins. */
    public enum Cause {
        START,
        OFF,
        OUT_OF_STEP,
        BACK,
        MOVED,
        CHANNELS,
        GAIN
    }

    /** Returns the first cause by which a state differs from an earlier one, or else the start. */
    public static Cause between(LayerState before, LayerState now) {
        if (!LayerStateComparison.sameStatus(before, now)) {
            return now.isOn() ? Cause.BACK : Cause.valueOf(now.status().name());
        }
        return !before.placement().equals(now.placement())
                ? Cause.MOVED
                : before.hot().equals(now.hot()) ? Cause.START : Cause.CHANNELS;
    }

    /** Returns how periods differ from those before them. A layer that is off from the start is a change too. */
    public static List<LayerChange> among(List<Period> periods, Detector detector) {
        var before = new HashMap<Period, LayerState>();
        for (int k = 0; k < periods.size(); k++) {
            Period period = periods.get(k);
            before.put(
                    period,
                    (k > 0 && periods.get(k - 1).layer().equals(period.layer())
                                    ? periods.get(k - 1).state()
                                    : period.state().with(Set.of()))
                            .switchedOn());
        }
        return in(periods, detector, period -> Objects.requireNonNull(before.get(period)), false);
    }

    /** Returns how periods differ from what some conditions say of their events. */
    public static List<LayerChange> against(Conditions stored, List<Period> periods) {
        return in(periods, stored.base(), period -> stored.state(period.layer(), period.first()), true);
    }

    /** Each kind of change has its own range, which goes on through the changes of other kinds. */
    private static List<LayerChange> in(
            List<Period> periods, Detector detector, Function<Period, LayerState> expected, boolean lasting) {
        var comparison = new LayerStateComparison(detector);
        var changes = new ArrayList<LayerChange>();
        for (int k = 0; k < periods.size(); k++) {
            Period period = periods.get(k);
            LayerState now = period.state(), before = expected.apply(period);
            int slot = detector.slot(period.layer());
            List<Period> rest = periods.subList(k, periods.size());
            Period last = k > 0 && adjoins(periods.get(k - 1), period) ? periods.get(k - 1) : null;
            Predicate<BiPredicate<LayerState, LayerState>> begins =
                    same -> !same.test(before, now) && !(lasting && last != null && same.test(last.state(), now));
            BiPredicate<LayerState, LayerState> samePlace = (one, other) -> comparison.samePlace(slot, one, other);
            if (begins.test(LayerStateComparison::sameStatus)) {
                changes.add(new LayerChange(between(before, now), whileSo(rest, LayerStateComparison::sameStatus), 0));
            }
            if (begins.test(samePlace)) {
                changes.add(
                        new LayerChange(Cause.MOVED, whileSo(rest, samePlace), comparison.distance(slot, before, now)));
            }
            long turned = now.hot().stream()
                    .filter(channel -> !before.hot().contains(channel))
                    .count();
            if (turned > 0 && begins.test(LayerStateComparison::sameChannels)) {
                changes.add(new LayerChange(
                        Cause.CHANNELS, whileSo(rest, LayerStateComparison::sameChannels), (double) turned));
            }
        }
        changes.sort(Comparator.comparing(change -> change.period.first()));
        return changes;
    }

    private static boolean adjoins(Period one, Period next) {
        return one.layer().equals(next.layer())
                && (one.last().isEdge() || one.last().plus(1).equals(next.first()));
    }

    /** Returns the first of some periods, lengthened by those after it that are like it. */
    private static Period whileSo(List<Period> periods, BiPredicate<LayerState, LayerState> same) {
        Period joined = periods.get(0);
        for (int k = 1;
                k < periods.size()
                        && adjoins(joined, periods.get(k))
                        && same.test(joined.state(), periods.get(k).state());
                k++) {
            joined = joined.until(periods.get(k).last());
        }
        return joined;
    }
}
