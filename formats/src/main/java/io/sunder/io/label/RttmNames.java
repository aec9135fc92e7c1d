package io.sunder.io.label;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;

/**
 * RTTM splits at blanks, so a name that holds any is written with underscores. Its true spelling goes, URL-encoded, into
 * the orthography field, for which a speaker's line has no other use.
 */
final class RttmNames {
    static final String NONE = "<NA>";

    private static final Pattern BLANK = Pattern.compile("\\h");

    private RttmNames() {}

    static String field(String name) {
        return name.equals(NONE) ? "_NA_" : BLANK.matcher(name).replaceAll("_");
    }

    static String orthography(String name, String field) {
        return name.equals(field) ? NONE : URLEncoder.encode(name, StandardCharsets.UTF_8);
    }

    /** Returns the name of a line. If its field was edited since, the field counts. */
    static String name(String orthography, String field) {
        if (field.equals(NONE)) {
            return "";
        }
        try {
            String spelt = orthography.equals(NONE) ? field : URLDecoder.decode(orthography, StandardCharsets.UTF_8);
            boolean mended = !spelt.equals(field) && !spelt.equals(field(spelt));
            return mended && field.matches(Pattern.quote(field(spelt)) + "(-\\d+)?") ? spelt : field;
        } catch (IllegalArgumentException e) {
            return field; // Another program's text.
        }
    }
}
