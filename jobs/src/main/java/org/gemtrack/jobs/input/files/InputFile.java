package org.gemtrack.jobs.input.files;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;
import org.apache.spark.sql.types.StructType;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;

/**
 * What a look at a file shows.
 *
 * @param rows a guess, for text
 * @param blocks the parts of it that can be read alone
 * @param widest the most values that a row of one such part has in a column, on average
 * @param blockBytes the size of the largest such part, once it is unpacked
 */
record InputFile(Path path, long bytes, Form form, long rows, int blocks, long widest, long blockBytes)
        implements Serializable {
    /**
     * What files must share to be read together.
     *
     * @param notes what the schema does not say of a column, by its name
     */
    record Form(boolean text, StructType schema, Map<String, String> notes) implements Serializable {}

    /** Tells Parquet from text by a file's first bytes, and reads its columns. */
    static InputFile of(Path path, InputSettings settings, Storage storage) throws IOException {
        FileSystem system = storage.fileSystem(path);
        try (var in = system.open(path)) {
            long bytes = system.getFileStatus(path).getLen();
            if (bytes == 0) {
                throw new BadFile(path, "the file is empty; copy or write it again");
            } else if (InputFiles.isParquet(in.readNBytes(4))) {
                if (!Storage.isVisible(path)) {
                    throw new UserError(
                            "%s: Spark passes over files whose names start with . or _, so rename it",
                            Storage.show(path));
                }
                return ParquetFooter.read(path, bytes, in);
            } else if (FileListing.isNamedParquet(path)) {
                throw new BadFile(
                        path, "this is not a Parquet file, whatever its name; if it is text, rename it to .csv");
            }
            in.seek(0);
            if (new String(in.readNBytes(5), StandardCharsets.ISO_8859_1).equals("root\0")) {
                throw new UserError(
                        "%s is a ROOT file; convert it first, with%n  scripts/from-root %1$s --output converted",
                        Storage.show(path));
            }
            in.seek(0);
            return TextHeader.read(path, bytes, in, settings);
        } catch (FileNotFoundException | AccessControlException e) {
            throw new BadFile(
                    path,
                    Storage.isBrokenLink(path)
                            ? "this is a link to nothing; mend it or remove it"
                            : "cannot be opened: " + e.getMessage());
        }
    }
}
