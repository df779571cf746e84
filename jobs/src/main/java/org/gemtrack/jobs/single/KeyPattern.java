package org.gemtrack.jobs.single;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.gemtrack.event.Key;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.output.KeyPart;

/**
 * An event as a user names it: {@code 17}, {@code 3,17} or {@code run=3,event=17}.
 *
 * @param values the text wanted for some of the key's parts, by their index
 */
record KeyPattern(List<KeyPart> parts, Map<Integer, String> values) implements Input.KeyTest {
    /** Values without names are the last parts of the key. */
    public static KeyPattern parse(String text, List<KeyPart> parts) {
        List<String> names =
                parts.stream().map(part -> part.name().toLowerCase(Locale.ROOT)).toList();
        String[] items = text.split(",", -1);
        var values = new HashMap<Integer, String>();
        for (int i = 0; i < items.length; i++) {
            String[] item = items[i].split("=", 2);
            int named = item.length == 2 ? names.indexOf(item[0].strip().toLowerCase(Locale.ROOT)) : -1;
            int index = item.length == 2 ? named : parts.size() - items.length + i;
            if (index < 0 || values.put(index, item[item.length - 1].strip()) != null) {
                throw new UserError("--event %s: expected %s", text, String.join("=...,", names) + "=...");
            }
        }
        return new KeyPattern(parts, values);
    }

    @Override
    public boolean test(Key key) {
        for (Map.Entry<Integer, String> wanted : values.entrySet()) {
            String shown = parts.get(wanted.getKey()).show(key.get(wanted.getKey()));
            if (!shown.equals(wanted.getValue()) && !shown.equals(wanted.getValue() + ".0")) {
                return false;
            }
        }
        return true;
    }
}
