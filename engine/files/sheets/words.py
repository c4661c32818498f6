"""What the words of a heading or a label mean, in the languages that tables most often come in."""

import re
import unicodedata

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


def words(text: str) -> list[str]:
    """The words and numbers outside brackets, without case or accents: 'Max. Poids2 (kg)' is max, poids, 2."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _BRACKETS.sub(" ", text[:200]))
    letters = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.findall(r"[^\W\d_]+|\d+", letters.casefold())


def _vocabulary(*lines: str) -> frozenset[str]:
    """The words, with the plurals that an s or es makes of the longer ones."""
    said = [word for line in lines for word in words(line)]
    return frozenset(said + [word + ending for word in said if len(word) > 2 for ending in ("s", "es")])


_PROFIT = _vocabulary(
    "profit value val benefit utility utilities gain npv reward worth payoff",
    "valeur valor valore valori wert werte nutzen gewinn gewinne beneficio benefici ganancia lucro utilidad",
    "bénéfice utilité profitto profitti waarde waarden winst wartość wartości zysk hodnota hodnoty värde",
    "değer nilai keuntungan ценность ценности прибыль цінність 价值 價值 利润 価値 가치",
)
_PRICE = _vocabulary("price prix precio preço preis preise prezzo prezzi prijs cena harga fiyat цена цены стоимость")
_PROFIT_AT_A_PINCH = _PRICE | _vocabulary("p v pi pj vi vj revenue return score points priority importance rating")
_COST = _vocabulary("cost kosten coût costo costi coste custo koszt outlay investment expense затраты")
_WEIGHT = _COST | _vocabulary(
    "w wi wj wt wts weight mass kg size volume vol time hours minutes duration space resource constraint",
    "poids peso pesi gewicht gewichte gewichten volumen waga wagi váha hmotnost vikt ağırlık berat",
    "вес веса масса объем вага 重量 体积 重さ 무게",
)
_QUANTITY = _vocabulary(
    "quantity quantities qty count copies pieces pcs units stock multiplicity",
    "quantité cantidad unidades quantidade quantità anzahl menge stück stückzahl aantal ilość adet jumlah",
    "количество кол 数量 個数 수량",
)
_CAPACITY = _vocabulary(
    "capacity capacities cap limit limits max maximum available availability rhs budget threshold",
    "capacité capacidad capacidade capacità kapazität capaciteit limite pojemność kapasite kapasitas",
    "вместимость грузоподъемность емкость presupuesto orçamento бюджет 容量 용량",
)
_NAME = _vocabulary(
    "name names item items object product project article label title description",
    "nom nombre nome naam nazwa objet objeto gegenstand artikel producto produit название предмет 名称 物品",
)
_ASIDE = _vocabulary(
    "id index idx i j no nr num number unnamed row rank sku code year date note notes comment comments",
    "x selected chosen take taken pick include solution decision category group",
)
_RATIO = _vocabulary("ratio density efficiency rapport verhältnis")
_TOTAL = _vocabulary("total totals totaal totale totaux sum summe suma soma somme gesamt toplam итого 合计 合計")
_STATISTIC = _vocabulary(
    "subtotal average mean median min minimum count used usage slack remaining optimum optimal",
    "chosen selected selection taken packed spent solution result objective lhs sumproduct",
)
_FILLER = _vocabulary("the of all grand knapsack bag backpack resource resources allowed de du la del")


_MONEY = _PRICE | _COST | _vocabulary("budget presupuesto orçamento бюджет")
_SYMBOLS = _vocabulary("b c w m k knapsack bag backpack rucksack mochila constraint room")


def meaning(heading: str) -> str:
    """One of profit, maybe profit, weight, quantity, capacity, name and aside, or '' for an unknown heading."""
    found = set(words(heading))
    divided = "/" in _BRACKETS.sub("", heading) or found & {"per", "to"}
    if found & _RATIO or (divided and found & (_PROFIT | _PROFIT_AT_A_PINCH) and found & _WEIGHT):
        return "aside"
    if found & _QUANTITY and not found & (_PROFIT | _WEIGHT | _PROFIT_AT_A_PINCH):
        return "quantity"
    for kind, vocabulary in (
        ("capacity", _CAPACITY),
        ("profit", _PROFIT),
        ("weight", _WEIGHT),
        ("maybe profit", _PROFIT_AT_A_PINCH),
    ):
        if found & vocabulary:
            return kind
    if found and found <= _NAME:
        return "name"
    return "aside" if heading in ("#", "Unnamed: 0") or (found and found <= _NAME | _ASIDE) else ""


def is_capacity(label: str) -> bool:
    return not _CAPACITY.isdisjoint(words(label))


def hints_at_capacity(label: str) -> bool:
    """Whether a label such as W, b or 'knapsack size' may be a capacity's, if nothing else is called so."""
    found = set(words(label)) - {"int", "const", "float", "double", "var", "let"}
    return bool(found) and found <= _SYMBOLS | _WEIGHT | _TOTAL | _FILLER


def is_money(label: str) -> bool:
    return not _MONEY.isdisjoint(words(label))


def is_summary(label: str) -> bool:
    return not (_TOTAL | _STATISTIC).isdisjoint(words(label))


def is_total(label: str) -> bool:
    return not _TOTAL.isdisjoint(words(label))


def subject(label: str) -> frozenset[str]:
    """What a label is about: 'Max. weight of the bag' and 'Total weights' are both about weight."""
    rest = set(words(label)) - _CAPACITY - _TOTAL - _STATISTIC - _FILLER
    return frozenset(word.removesuffix("s") for word in rest)


def unit(heading: str) -> str:
    """The unit in a heading's brackets, if it has one."""
    found = _BRACKETS.search(heading)
    return found[1].strip() if found and re.fullmatch(r"\D{1,4}", found[1].strip()) else ""
