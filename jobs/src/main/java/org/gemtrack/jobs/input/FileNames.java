package org.gemtrack.jobs.input;

import static org.apache.spark.sql.functions.udf;

import java.io.Serializable;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;

/** Numbers and names an input's files, given the URI that Spark has for a row. */
final class FileNames implements Serializable {

    private final Map<String, Integer> numbers = new HashMap<>();

    /** The folder that holds them all, with its slash. */
    private final String common;

    /** Rows come file by file. */
    private String lastUri = "", lastPath = "";

    FileNames(List<Path> files) {
        files.forEach(file -> numbers.putIfAbsent(plain(file.toUri()), numbers.size()));
        common = StringUtils.getCommonPrefix(numbers.keySet().toArray(String[]::new))
                .replaceFirst("[^/]*$", "");
    }

    int size() {
        return numbers.size();
    }

    Column number(Column uri) {
        return udf((UDF1<String, Integer>) text -> numbers.getOrDefault(path(text), 0), DataTypes.IntegerType)
                .apply(uri);
    }

    /** A file's name has as many of its folders as tell it from the others. */
    Column name(Column uri) {
        return udf(
                        (UDF1<String, String>) text -> {
                            String path = path(text);
                            if (path.isEmpty()) {
                                throw new UserError(
                                        "these rows come from no file, so input.key must name columns that they have");
                            }
                            return path.substring(
                                    numbers.containsKey(path) ? common.length() : path.lastIndexOf('/') + 1);
                        },
                        DataTypes.StringType)
                .apply(uri);
    }

    private String path(String uri) {
        if (!uri.equals(lastUri)) {
            lastUri = uri;
            lastPath = plain(Storage.fromSpark(uri).toUri());
        }
        return lastPath;
    }

    private static String plain(URI uri) {
        return Objects.requireNonNullElse(uri.getAuthority(), "") + uri.getPath();
    }
}
