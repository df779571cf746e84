package org.gemtrack.jobs.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.RawEvent;

/** Finds the rules that turn tracks away, by fitting again without each. */
public final class CutDiagnosis {
    /** The events that are fitted again. */
    private static final int EVENTS = 200;

    /** Nearly no event has a track below this share, and a rule is in the way if lifting it gives this share more. */
    private static final double FEW = 0.05;

    /** A value of each rule at which it turns next to nothing away. */
    private static final List<String> LIFTED = List.of(
            "clustering.min-size=0",
            "fit.false-tracks=1e9",
            "fit.min-hits=3",
            "fit.min-layers=0",
            "fit.one-hit-per-layer=false");

    private CutDiagnosis() {}

    /** Returns what a job's sample shows, if the job found hardly any track. */
    public static List<String> of(Plan plan, long tracks, long events, Input input, Storage storage) {
        if (tracks >= FEW * events) {
            return List.of();
        }
        List<RawEvent> sample = input.survey();
        return in(plan.settings(), plan.finder(), input.layout().dimension(), relaxed -> {
            var processor = new EventProcessor(Plan.of(relaxed, plan.setup().conditions(), input, storage));
            return sample.stream()
                    .limit(EVENTS)
                    .mapToInt(event -> processor.process(event).tracks().isEmpty() ? 0 : 1)
                    .average()
                    .orElse(0);
        });
    }

    /** Takes what gives the share of some events that have a track under other settings, and returns what it shows. */
    public static List<String> in(Settings given, TrackFinder tuned, int dimension, ToDoubleFunction<Settings> share) {
        Settings settings = with(given, given.estimates(tuned, dimension));
        double usual = share.applyAsDouble(settings);
        var found = new ArrayList<String>();
        LIFTED.forEach(rule -> {
            String key = rule.split("=", 2)[0], value = rule.split("=", 2)[1];
            boolean applies = !value.equals(String.valueOf(settings.all().get(key)));
            double lifted = applies ? share.applyAsDouble(with(settings, Map.of(key, value))) : usual;
            if (lifted > usual + FEW) {
                found.add(String.format(
                        Locale.ROOT,
                        "%s = %s turns candidates away: without that rule, %.0f%% of the events tried have a track.%s",
                        key,
                        settings.all().get(key),
                        100 * lifted,
                        key.equals("fit.false-tracks")
                                ? " Noise would give as many, so they are probably chance."
                                : ""));
            }
        });
        if (found.isEmpty()
                && share.applyAsDouble(with(settings, Map.of("fit.min-layers", "0", "fit.min-hits", "3")))
                        > usual + FEW) {
            found.add(String.format(
                    Locale.ROOT,
                    "fit.min-layers = %s and fit.min-hits = %s both turn candidates away.",
                    settings.all().get("fit.min-layers"),
                    settings.all().get("fit.min-hits")));
        }
        return found;
    }

    private static Settings with(Settings settings, Map<String, ?> values) {
        return settings.with(values, "a trial");
    }
}
