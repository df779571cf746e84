package org.gemtrack.jobs.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.config.SettingsSource;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that give settings. */
final class SettingsOptions {
    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "A HOCON file of settings, over the defaults; see conf/. May be repeated.")
    private List<String> files = new ArrayList<>();

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Any setting, over the files.")
    private Map<String, String> values = new LinkedHashMap<>();

    @Option(
            names = "--shapes",
            paramLabel = "LIST",
            description = "Any of line, circle, sphere, helix and ellipsoid. Default: line.")
    private @Nullable String shapes;

    @Option(
            names = "--resolution",
            paramLabel = "SIGMA",
            description = "The error of a hit: one value, or one for each axis. Default: estimated.")
    private @Nullable String resolution;

    @Option(
            names = "--min-hits",
            paramLabel = "N",
            description = "The fewest hits that make a track. Default: estimated.")
    private @Nullable String minHits;

    @Option(names = "--method", paramLabel = "NAME", description = "robust (the default) or paper.")
    private @Nullable String method;

    /** Stacks and validates the settings. Files are read by the function given. */
    Settings settings(UnaryOperator<String> reader) {
        var source = new SettingsSource();
        files.forEach(file -> source.addFile(file, reader));
        values.forEach((key, value) -> source.addValue(key, value, "--set"));
        add(source, "shapes", shapes);
        add(source, "resolution", resolution);
        add(source, "min-hits", minHits);
        add(source, "method", method);
        return source.settings();
    }

    private static void add(SettingsSource source, String option, @Nullable String value) {
        if (value != null) {
            source.addValue("fit." + option, value, "--" + option);
        }
    }
}
