package io.sunder.web;

/** The library's advice names settings and methods that the page lacks. This sends the reader to the command instead. */
final class PageWords {
    private static final String COMMAND = "the command 'sunder separate'";
    private static final String READER = "FilterReader\\.with\\w+";

    private PageWords() {}

    static String in(String message) {
        return message.replaceAll(" \\(" + READER + "[^)]*\\)", "")
                .replaceAll(READER + "( or " + READER + ")*(, such as [\\w,]+)?", COMMAND)
                .replaceAll("\\bthe setting [a-z][-a-z]*", COMMAND)
                .replace("; use force to replace it, or choose another output folder.", "; save again.");
    }
}
