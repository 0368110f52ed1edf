#include "app/reading-cell.h"

#include "app/reading-row.h"
#include "base/i18n.h"

enum {
  DEAD_ZONE = 4, /* pixels within which a drag is still a click */
  PIXELS_IN_STEP = 4
};

static const char ITEM_KEY[] = "reading-item";

typedef struct {
  PcReadingEditor *editor;
  bool opened;    /* this drag has opened the editor */
  double grabbed; /* the reading when it began to slide; NaN until then */
} Drag;

/* A property of whichever row a GtkListItem holds. */
static GtkExpression *row_property_new(const char *property) {
  return gtk_property_expression_new(
      PC_TYPE_READING_ROW, gtk_property_expression_new(GTK_TYPE_LIST_ITEM, NULL, "item"), property);
}

static void bind_to_row(GtkListItem *item, const char *source, GType type, GCallback convert,
                        GtkWidget *widget, const char *target) {
  GtkExpression *value = row_property_new(source);
  gtk_expression_bind(gtk_cclosure_expression_new(type, NULL, 1, &value, convert, NULL, NULL),
                      widget, target, item);
}

static char *dup_icon_name(GtkListItem *item, gboolean held) {
  return g_strdup(held ? "pc-held-symbolic" : "pc-slide-symbolic");
}

static GStrv dup_icon_classes(GtkListItem *item, gboolean held) {
  return g_strsplit(held ? "held" : "", " ", 0);
}

static gboolean has_reading(GtkListItem *item, const char *reason) {
  return reason == NULL;
}

static gboolean can_change(GtkListItem *item, gboolean recorded) {
  return !recorded;
}

/* An unseen icon keeps the number under its heading. */
static double get_icon_opacity(GtkListItem *item, gboolean recorded) {
  return recorded ? 0 : 1;
}

GtkWidget *pc_reading_cell_new(GtkListItem *item, GtkWidget *number) {
  GtkWidget *icon = g_object_new(GTK_TYPE_IMAGE, "accessible-role",
                                 GTK_ACCESSIBLE_ROLE_PRESENTATION, "pixel-size", 12, NULL);
  bind_to_row(item, "held", G_TYPE_STRING, G_CALLBACK(dup_icon_name), icon, "icon-name");
  bind_to_row(item, "held", G_TYPE_STRV, G_CALLBACK(dup_icon_classes), icon, "css-classes");
  bind_to_row(item, "reason", G_TYPE_BOOLEAN, G_CALLBACK(has_reading), icon, "visible");
  bind_to_row(item, "recorded", G_TYPE_DOUBLE, G_CALLBACK(get_icon_opacity), icon, "opacity");

  GtkWidget *cell = g_object_new(GTK_TYPE_BOX, "name", "tau", NULL);
  gtk_widget_add_css_class(cell, "reading-cell");
  gtk_widget_set_cursor_from_name(cell, "ew-resize");
  bind_to_row(item, "recorded", G_TYPE_BOOLEAN, G_CALLBACK(can_change), cell, "can-target");
  gtk_widget_set_hexpand(number, TRUE);
  gtk_box_append(GTK_BOX(cell), number);
  gtk_box_append(GTK_BOX(cell), icon);
  g_object_set_data(G_OBJECT(cell), ITEM_KEY, item);
  return cell;
}

static PcReadingRow *pick_row(GtkWidget *table, double x, double y) {
  for (GtkWidget *widget = gtk_widget_pick(table, x, y, GTK_PICK_DEFAULT); widget != NULL;
       widget = gtk_widget_get_parent(widget)) {
    GtkListItem *item = g_object_get_data(G_OBJECT(widget), ITEM_KEY);
    if (item != NULL)
      return gtk_list_item_get_item(item);
  }
  return NULL;
}

static void on_drag_begin(GtkGesture *gesture, double x, double y, Drag *drag) {
  PcReadingRow *row =
      pick_row(gtk_event_controller_get_widget(GTK_EVENT_CONTROLLER(gesture)), x, y);
  drag->opened = row != NULL;
  drag->grabbed = NAN;
  gtk_gesture_set_state(gesture,
                        row != NULL ? GTK_EVENT_SEQUENCE_CLAIMED : GTK_EVENT_SEQUENCE_DENIED);
  if (row == NULL)
    return;
  pc_document_select(pc_panel_get_document(PC_PANEL(drag->editor)), pc_reading_row_get_pulsar(row));
  pc_reading_editor_open(drag->editor);
}

static void on_drag_update(GtkGesture *gesture, double x, double y, Drag *drag) {
  PcReadingInput *input = pc_reading_editor_get_input(drag->editor);
  const double step = pc_reading_input_get_step(input);
  if (!drag->opened || step == 0 || (isnan(drag->grabbed) && fabs(x) < DEAD_ZONE))
    return;
  if (isnan(drag->grabbed))
    drag->grabbed = pc_reading_input_get_reading(input);
  pc_reading_input_slide_to(input, drag->grabbed + step * x / PIXELS_IN_STEP);
}

static void on_drag_end(GtkGesture *gesture, double x, double y, Drag *drag) {
  if (drag->opened && !isnan(drag->grabbed))
    pc_reading_input_end_slide(pc_reading_editor_get_input(drag->editor));
  drag->opened = false;
}

/* Once the editor is open, this tip would only cover the readings that are held. */
static gboolean on_query_tooltip(GtkWidget *table, int x, int y, gboolean by_keyboard,
                                 GtkTooltip *tooltip, PcReadingEditor *editor) {
  gtk_tooltip_set_text(tooltip, _("Click or drag to change this reading, and move the event (F2)"));
  return !gtk_widget_get_visible(GTK_WIDGET(editor)) && pick_row(table, x, y) != NULL;
}

/* The gesture is the table's, because the cells move when the editor opens. */
void pc_reading_cells_attach(GtkWidget *table, PcReadingEditor *editor) {
  GtkGesture *gesture = gtk_gesture_drag_new();
  Drag *drag = g_new0(Drag, 1);
  drag->editor = editor;
  g_object_set_data_full(G_OBJECT(gesture), "drag", drag, g_free);
  g_signal_connect(gesture, "drag-begin", G_CALLBACK(on_drag_begin), drag);
  g_signal_connect(gesture, "drag-update", G_CALLBACK(on_drag_update), drag);
  g_signal_connect(gesture, "drag-end", G_CALLBACK(on_drag_end), drag);
  gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(gesture), GTK_PHASE_CAPTURE);
  gtk_widget_add_controller(table, GTK_EVENT_CONTROLLER(gesture));
  gtk_widget_set_has_tooltip(table, TRUE);
  g_signal_connect(table, "query-tooltip", G_CALLBACK(on_query_tooltip), editor);
}
