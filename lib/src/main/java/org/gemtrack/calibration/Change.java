package org.gemtrack.calibration;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.gemtrack.event.Pad;
import org.gemtrack.geometry.SensorId;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.jspecify.annotations.Nullable;

/**
 * How a channel differs between two calibrations. It is missing from one of them at most.
 *
 * @param limit the sigmas from which a difference is more than chance, among all the channels that were compared
 * @param knowsHealth whether both say why a channel has no value, which a text table does not
 */
public record Change(
        SensorId layer,
        Pad pad,
        @Nullable ChannelValue before,
        @Nullable ChannelValue after,
        double limit,
        boolean knowsHealth) {
    /** The chance that two calibrations of an unchanged detector have any channel that is said to have changed. */
    private static final double FALSE_ALARM = 0.01;

    public static List<Change> between(List<ChannelValue> before, List<ChannelValue> after, boolean knowsHealth) {
        var first = new HashMap<Map.Entry<SensorId, Pad>, ChannelValue>();
        var second = new HashMap<>(first);
        before.forEach(row -> first.put(Map.entry(row.layer(), row.pad()), row));
        after.forEach(row -> second.put(Map.entry(row.layer(), row.pad()), row));
        DoubleFunction<List<Change>> changes = limit -> Stream.concat(first.keySet().stream(), second.keySet().stream())
                .distinct()
                .sorted(Map.Entry.<SensorId, Pad>comparingByKey().thenComparing(Map.Entry.comparingByValue()))
                .map(key ->
                        new Change(key.getKey(), key.getValue(), first.get(key), second.get(key), limit, knowsHealth))
                .toList();
        long measured = changes.apply(0).stream().filter(Change::isMeasured).count();
        return changes.apply(
                -new NormalDistribution().inverseCumulativeProbability(FALSE_ALARM / 2 / Math.max(1, measured)));
    }

    /** Returns the later value over the earlier; NaN unless both have one. */
    public double ratio() {
        return before == null || after == null ? Double.NaN : after.mpv() / before.mpv();
    }

    public double error() {
        return before == null || after == null
                ? Double.NaN
                : ratio()
                        * Math.hypot(
                                before.peak().error() / before.mpv(),
                                after.peak().error() / after.mpv());
    }

    /** Tells whether both values are the channel's own. A borrowed one cannot show that it changed. */
    public boolean isMeasured() {
        return before != null && after != null && before.isOwn() && after.isOwn() && error() > 0;
    }

    /** Returns the difference in its errors; NaN unless it is measured. */
    public double pull() {
        return isMeasured() ? ratio() * Math.log(ratio()) / error() : Double.NaN;
    }

    public boolean hasChanged() {
        return Math.abs(pull()) > limit;
    }

    /** An unlit channel may be well or dead, so only noise or a mask is a change from that. */
    public boolean hasChangedHealth() {
        if (before == null || after == null || before.health() == after.health()) {
            return false;
        } else if (!knowsHealth) {
            return before.peak().isFitted() != after.peak().isFitted();
        }
        Set<Health> both = EnumSet.of(before.health(), after.health());
        return !both.contains(Health.UNLIT) || both.contains(Health.NOISY) || both.contains(Health.MASKED);
    }
}
