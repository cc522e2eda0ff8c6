import { redirect } from 'next/navigation';
import { BUILT_IN_BUSES } from '@/lib/vocabulary';

export default function BusesPage(): never {
  redirect(`/buses/${BUILT_IN_BUSES[0]}`);
}
