package org.gemtrack.jobs.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.gemtrack.jobs.config.SettingsSource;
import picocli.CommandLine.Option;

/** The options that give any setting. */
final class ConfigOptions {
    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "A HOCON file of settings, over the defaults; see conf/. May be repeated.")
    private List<String> files = new ArrayList<>();

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Any setting, over the files.")
    private Map<String, String> values = new LinkedHashMap<>();

    Stream<String> files() {
        return files.stream();
    }

    /** Adds the files, which the function given reads, and then the single values. */
    SettingsSource over(SettingsSource source, UnaryOperator<String> reader) {
        files.forEach(file -> source.addFile(file, reader));
        values.forEach((key, value) -> source.addValue(key, value, "--set"));
        return source;
    }
}
