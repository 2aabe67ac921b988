from geoseis.i18n import Message
from geoseis.works.site.views import WorkView
from geoseis.writing.chapter.draft import Formula

INERTIA = Formula(r"F = W \cdot a", "", Message("where W is the boulder's weight."), ("push",))


class BoulderView(WorkView):
    drawing = Message("the push at each limit state")

    def rule(self, draft):
        draft.formula("A boulder is pushed by", INERTIA)
        return "It is taken as rigid."


VIEWS = {"boulder": BoulderView}
