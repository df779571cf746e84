package org.gemtrack.jobs.cli;

import java.util.stream.Stream;
import org.gemtrack.jobs.config.CorryvreckanGeometry;
import org.gemtrack.jobs.config.SettingsSource;
import org.gemtrack.jobs.engine.Session;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that give settings, with short forms for the usual ones of a fit. */
final class SettingsOptions {
    @Mixin
    private ConfigOptions config = new ConfigOptions();

    @Option(
            names = "--geometry",
            paramLabel = "FILE",
            description = "A geometry file of Corryvreckan's, with the layers' names, pixels, places, roles and masks.")
    private @Nullable String geometry;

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

    @Option(names = "--tracks", paramLabel = "N", description = "The number of tracks in an event. Default: found.")
    private @Nullable String tracks;

    @Option(names = "--method", paramLabel = "NAME", description = "robust (the default) or paper.")
    private @Nullable String method;

    Stream<String> files() {
        return Stream.concat(config.files(), Stream.ofNullable(geometry));
    }

    /** Stacks the settings, given whether the detector is to be learned. */
    SettingsSource source(Session session, boolean aligning) {
        var source = new SettingsSource();
        if (geometry != null) {
            var read = new CorryvreckanGeometry(geometry, session.storage().text(geometry), aligning);
            read.warnings().forEach(warning -> session.console().progress("Warning: %s", warning));
            source.addGeometry(read);
        }
        config.over(source, session.storage()::settings);
        add(source, "shapes", shapes);
        add(source, "resolution", resolution);
        add(source, "min-hits", minHits);
        add(source, "tracks", tracks);
        add(source, "method", method);
        return source;
    }

    private static void add(SettingsSource source, String option, @Nullable String value) {
        if (value != null) {
            source.addValue("fit." + option, value, "--" + option);
        }
    }
}
