/** What headers and labels are usually called, in the languages that are met most. Accents and case count for nothing. */

/** Whole words. Scripts that have no spaces have no words to keep whole, so `unspaced` match anywhere. */
function words(spaced: string, unspaced: string = '(?!)'): (text: string) => boolean {
  const pattern = new RegExp(`(?<![a-zа-я])(?:${spaced})(?![a-zа-я])|${unspaced}`);
  return (text) => pattern.test(plain(text));
}

/** `unitPrice` is two words. */
function plain(text: string): string {
  if (!/[^ -@[-~]/.test(text)) return text;
  const spaced = text.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase();
  return spaced
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize();
}

const TOTALS =
  '(sub)?tot(al|als|ale|ali|aal|aux|alt)|sum|suma|soma|somma|somme|summa|som|(zwischen|gesamt|end)?summe|' +
  '(ins)?gesamt|(gesamt|teil)?ergebnis|eindtotaal|razem|celkem|yhteensa|i alt|toplam|osszesen|итого?|всего|сумма';
const UNSPACED_TOTALS = '[合総总總小][計计]|합계|총계|소계';
const ONLY_TOTAL = new RegExp(
  `^\\W*(grand |sous-|sub[- ])?(${TOTALS}|${UNSPACED_TOTALS})( (result|general|generale|geral|complessivo))?\\W*$`,
);

export const mentionsTotal = words(TOTALS, UNSPACED_TOTALS);

export function isTotal(label: string): boolean {
  return ONLY_TOTAL.test(plain(label));
}

/** Other figures that a sheet works out from its prices. */
export const isSummary = words(
  '^(average|avg|mean|median|min|minimum|maximum|best|cheapest|lowest|durchschnitt|mittelwert|moyenne|promedio)( price)?\\W*$',
);

const QUANTITIES =
  'quantit(y|ies|e|a)|qty|qte|qnt|wanted|needed|units|pieces|pcs|copies|count|(bestell)?menge|anzahl|stuck(zahl)?|' +
  'stk|cantidad|quantidade|aantal|antal|ilosc|количество|кол-во';

export const namesQuantity = words(QUANTITIES, '数量|수량');

/** Nothing but such words, since a shop may be called "Bits and Pieces". */
export const isQuantity = words(`^((${QUANTITIES}|order|required|amount|数量|수량)[ _.()]*)+$`);

const namesFee = words(
  'fees?|fixed|delivery|shipping|setup|postage|freight|(liefer|versand|fix|fracht)(gebuhr(en)?|kosten|pauschale)|' +
    'versand|lieferung|gebuhr|porto|livraison|frais|envio|spedizione|frete|verzendkosten|frakt|доставка',
  '送料|运费|運費|배송비',
);

const namesPrice = words(
  '(unit)?(price|cost)s?|[a-z]*preis|kosten|prix|cout|precio|prezzo|preco|costo|prijs|pris|cena|hinta|цена',
  '[価价價]格|単価|单价|가격',
);

/** Beside "delivery" or "price", these make it something that is not paid. */
const namesNoPayment = words(
  'days?|weeks?|hours?|time|date|lead|eta|tage?n?|zeit|datum|dauer|jours?|delai|dias|plazo|giorni|free|frei|gratis|' +
    'gratuite?|above|over|ab|min|minimum|threshold|weight|distance|km|zone|code|id|rating|old|was|change',
  '%',
);

/** A fee that is paid for each unit is no fee for the option. */
const namesUnit = words('unit|item|piece|kg|stuck');

/** What a header says that its column is. */
export const NAMES = {
  item: words(
    'items?|products?|parts?|articles?|cards?|books?|customers?|produkt|artikel|produit|producto|articulo|prodotto|' +
      'articolo|produto|товар',
    '商品|品名',
  ),
  option: words(
    'options?|shops?|stores?|suppliers?|vendors?|sellers?|firms?|providers?|distributors?|retailers?|sites?|' +
      'warehouses?|depots?|geschaft|laden|lieferant|anbieter|handler|magasin|fournisseur|vendeur|tienda|proveedor|' +
      'negozio|fornitore|loja|fornecedor|winkel|leverancier|магазин|поставщик',
    '店|供应商',
  ),
  weight: (header: string): boolean => namesFee(header) && !namesNoPayment(header) && !namesUnit(header),
  cost: (header: string): boolean => namesPrice(header) && !namesNoPayment(header) && !namesFee(header),
  capacity: words('capacity|limit|kapazitat|capacite|capacidad|capacita'),
  size: words('size|demand|load|cpus?|cores|ram|memory|disk|bedarf'),
  /** People who cannot be in two places at once. */
  apart: words('students?|pupils?|persons?|attendees?|teachers?|schuler|lehrer|etudiant|eleve|alumno'),
};

/** An end of a graph's edge. */
export const namesEnd = words('^(source|target|src|dst|from|to|u|v|head|tail|node|vertex)[ _]?[12ab]?$');

/** Whether a wide table's column is about the item, and is no option. */
export const namesDetail = words('days|weight|stock|rating|year|id|sku|ean|nr|no');

export const namesRemarks = words('remarks?|notes?|comments?|bemerkung(en)?|notiz|remarques?|notas?');
