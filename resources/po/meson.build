# A language is a .po file here, and its code in LINGUAS. build-aux/messages makes the template.
import('i18n').gettext(meson.project_name())
