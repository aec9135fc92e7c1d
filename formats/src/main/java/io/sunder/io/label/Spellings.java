package io.sunder.io.label;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Takes names that differ only in how they were typed or encoded as one, and spells that as it first came. */
public final class Spellings {
    /** Soft hyphens, marks of direction and the like. The two joiners change how Persian and Indic words read. */
    private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cf}\\uFE00-\\uFE0F&&[^\\u200C\\u200D]]");

    private static final Pattern BLANK = Pattern.compile("\\h");
    private static final Pattern APOSTROPHE = Pattern.compile("[\\u2018\\u2019\\u02BC]");
    private static final Pattern HYPHEN = Pattern.compile("[\\u2010-\\u2013\\u2212]");

    private final Map<String, String> byKey = new HashMap<>();
    private final Map<String, String> byName = new HashMap<>();

    public String of(String name) {
        return byName.computeIfAbsent(
                name, it -> byKey.computeIfAbsent(key(it), unused -> Normalizer.normalize(it, Normalizer.Form.NFC)));
    }

    /** Returns a text that is equal for names that are one. Case still tells them apart. */
    public static String key(String name) {
        String plain = Normalizer.normalize(INVISIBLE.matcher(name).replaceAll(""), Normalizer.Form.NFKC);
        plain = HYPHEN.matcher(APOSTROPHE.matcher(plain).replaceAll("'")).replaceAll("-");
        return BLANK.matcher(plain).replaceAll(" ").strip();
    }
}
