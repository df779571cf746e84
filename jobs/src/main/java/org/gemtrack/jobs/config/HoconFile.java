package org.gemtrack.jobs.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigUtil;
import java.io.File;
import java.net.URL;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses a file of settings. It and its includes are read by a function from name to text, and one that is missing is an error. */
record HoconFile(String name, UnaryOperator<String> reader, int depth)
        implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
    private static final int DEEPEST_INCLUDE = 20;
    private static final String HERE = "${here}";

    /** A comment, a text in triple quotes or in plain ones, or the substitution outside of those. */
    private static final Pattern TOKEN =
            Pattern.compile("(?:#|//)[^\\n]*+|(?s:\"\"\".*?\"\"\")|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"|\\$\\{here}");

    private static final Pattern DECIMAL_COMMA = Pattern.compile("[=:]\\s*+(-?\\d++,\\d++)\\s*+(?:[#},]|$)");
    private static final ConfigParseOptions REQUIRED =
            ConfigParseOptions.defaults().setAllowMissing(false);

    Config parse() {
        if (depth > DEEPEST_INCLUDE) {
            throw new UserError("%s includes itself", name);
        }
        String text = TOKEN.matcher(reader.apply(name).replaceAll("\\r\\n?", "\n"))
                .replaceAll(token -> Matcher.quoteReplacement(withFolder(token.group())));
        try {
            return ConfigFactory.parseString(
                    text,
                    ConfigParseOptions.defaults().setOriginDescription(name).setIncluder(this));
        } catch (ConfigException.Parse e) {
            int line = e.origin() == null ? 0 : e.origin().lineNumber();
            List<String> lines = text.lines().toList();
            for (int near = Math.max(1, line - 1); near <= Math.min(line, lines.size()); near++) {
                Matcher comma = DECIMAL_COMMA.matcher(lines.get(near - 1));
                if (comma.find()) {
                    throw new UserError(
                            "%s:%d: the comma in %s parts two values; write decimals with a point",
                            name, near, comma.group(1));
                }
            }
            throw e;
        }
    }

    /** Puts in the file's own folder, so that it can name others beside it. */
    private String withFolder(String token) {
        String folder = Values.beside(name, ""), quoted = ConfigUtil.quoteString(folder);
        return token.equals(HERE)
                ? quoted
                : token.replace(HERE, token.startsWith("\"\"\"") ? folder : quoted.substring(1, quoted.length() - 1));
    }

    @Override
    public ConfigIncluder withFallback(ConfigIncluder fallback) {
        return this;
    }

    @Override
    public ConfigObject include(ConfigIncludeContext context, String what) {
        return new HoconFile(Values.beside(name, what), reader, depth + 1)
                .parse()
                .root();
    }

    /** HOCON seeks such a file in the working directory. People expect it beside the one that includes it, so that is tried next. */
    @Override
    public ConfigObject includeFile(ConfigIncludeContext context, File what) {
        return what.exists()
                ? new HoconFile(what.getPath(), reader, depth + 1).parse().root()
                : include(context, what.getPath());
    }

    @Override
    public ConfigObject includeURL(ConfigIncludeContext context, URL what) {
        return ConfigFactory.parseURL(what, REQUIRED).root();
    }

    @Override
    public ConfigObject includeResources(ConfigIncludeContext context, String what) {
        return ConfigFactory.parseResourcesAnySyntax(what, REQUIRED).root();
    }
}
