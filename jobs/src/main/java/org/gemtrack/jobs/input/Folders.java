package org.gemtrack.jobs.input;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** The columns that folders named like {@code run=3} give to the files in them. */
final class Folders {
    private static final Pattern NAMED = Pattern.compile("(\\w+)=(.*)");

    private Folders() {}

    static List<InputColumn> columns(Path file) {
        var columns = new ArrayList<InputColumn>();
        values(file).forEach((name, value) -> {
            var type = value == null
                    ? InputColumn.Type.NULL
                    : value instanceof Long ? InputColumn.Type.INTEGER : InputColumn.Type.TEXT;
            columns.add(new InputColumn(name, type, false, "from a folder's name", -1));
        });
        return columns;
    }

    /** Of two folders that name one column, the inner one counts. */
    static Map<String, @Nullable Object> values(Path file) {
        var values = new LinkedHashMap<String, @Nullable Object>();
        for (Path folder = file.getParent(); folder != null; folder = folder.getParent()) {
            Matcher named = NAMED.matcher(folder.getName());
            if (named.matches() && !values.containsKey(named.group(1))) {
                values.put(named.group(1), parse(named.group(2)));
            }
        }
        return values;
    }

    private static @Nullable Object parse(String text) {
        if (text.equals("__HIVE_DEFAULT_PARTITION__") || text.equals("NULL")) {
            return null;
        } else if (text.matches("-?\\d{1,18}")) {
            return Long.valueOf(text);
        }
        return URLDecoder.decode(
                text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), StandardCharsets.UTF_8);
    }
}
